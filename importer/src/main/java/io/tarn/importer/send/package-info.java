/** Cuts samples and log records into uploads whose repeats add nothing, and delivers them. */
@NullMarked
package io.tarn.importer.send;

import org.jspecify.annotations.NullMarked;
