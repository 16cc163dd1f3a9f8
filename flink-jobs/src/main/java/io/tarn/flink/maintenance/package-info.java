/** The maintenance job: its tasks, their schedule, and the record of each run. */
@NullMarked
package io.tarn.flink.maintenance;

import org.jspecify.annotations.NullMarked;
