/** Takes time, severity and attributes from log lines in JSON, logfmt or plain text. */
@NullMarked
package io.tarn.formats.logs;

import org.jspecify.annotations.NullMarked;
