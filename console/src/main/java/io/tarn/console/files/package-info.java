/** Reads dashboard files, and lays a site's over the built-in ones. What is wrong is a {@code ConfigException} with file and line. */
@NullMarked
package io.tarn.console.files;

import org.jspecify.annotations.NullMarked;
