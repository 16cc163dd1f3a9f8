/** Fetches ranges of the tables' files, and keeps them and what is derived from them in memory and on local disk. Files never change, so nothing here goes out of date. */
@NullMarked
package io.tarn.gateway.files.internal.cache;

import org.jspecify.annotations.NullMarked;
