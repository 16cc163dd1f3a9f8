/** From a file or pipe to numbered lines, whatever the compression, encoding and line ends. */
@NullMarked
package io.tarn.importer.text;

import org.jspecify.annotations.NullMarked;
