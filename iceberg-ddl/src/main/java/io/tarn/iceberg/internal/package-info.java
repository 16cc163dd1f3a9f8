/** The tables' files, without Iceberg's types, for the gateway's reader. It is no API for other programs. */
@NullMarked
package io.tarn.iceberg.internal;

import org.jspecify.annotations.NullMarked;
