/** Times and numbers as people spell them. What could be read in two ways is never guessed. */
@NullMarked
package io.tarn.importer.values;

import org.jspecify.annotations.NullMarked;
