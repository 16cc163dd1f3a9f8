/** Ties the life of a child JVM to that of the launcher. */
@NullMarked
package io.tarn.local.child;

import org.jspecify.annotations.NullMarked;
