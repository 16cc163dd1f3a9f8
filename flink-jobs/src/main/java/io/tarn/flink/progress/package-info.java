/** How far the tables have got through the topic: found when the job starts, and published as it runs. */
@NullMarked
package io.tarn.flink.progress;

import org.jspecify.annotations.NullMarked;
