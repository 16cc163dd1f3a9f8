/** What a dashboard is, once its file has been checked. The API serves these records as they are. */
@NullMarked
package io.tarn.console.schema;

import org.jspecify.annotations.NullMarked;
