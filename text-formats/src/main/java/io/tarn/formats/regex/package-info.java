/** Users' regular expressions. */
@NullMarked
package io.tarn.formats.regex;

import org.jspecify.annotations.NullMarked;
