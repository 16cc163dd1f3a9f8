/** PromQL and LogQL as text: the lexer, the parser and the typed tree that they make. */
@NullMarked
package io.tarn.gateway.syntax;

import org.jspecify.annotations.NullMarked;
