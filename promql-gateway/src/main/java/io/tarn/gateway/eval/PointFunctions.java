package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Builtin;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToIntFunction;

/** The functions of one value: mathematics and the calendar. */
final class PointFunctions {
    /** Beyond this, x * x + 1 is x * x. */
    private static final double HUGE = 1e8;

    private static final double LN_2 = Math.log(2);
    private static final double MAX_CALENDAR_SECONDS = 1e16;

    private PointFunctions() {}

    /** The parameters are the function's scalar arguments, in order. */
    static SeriesSets.PointFunction of(Builtin function, List<double[]> parameters, Grid grid) {
        return switch (function) {
            case TIMESTAMP -> (value, step) -> grid.time(step) / 1000.0;
            case CLAMP ->
                (value, step) ->
                        Math.max(parameters.get(0)[step], Math.min(parameters.get(1)[step], value));
            case CLAMP_MIN -> (value, step) -> Math.max(parameters.get(0)[step], value);
            case CLAMP_MAX -> (value, step) -> Math.min(parameters.get(0)[step], value);
            case ROUND ->
                (value, step) -> {
                    // By the inverse, so that 0.1 gives 0.3 and not 0.30000000000000004.
                    double perUnit = parameters.isEmpty() ? 1 : 1 / parameters.get(0)[step];
                    return Math.floor(value * perUnit + 0.5) / perUnit;
                };
            default -> {
                DoubleUnaryOperator operator = unary(function);
                yield (value, step) -> operator.applyAsDouble(value);
            }
        };
    }

    private static DoubleUnaryOperator unary(Builtin function) {
        return switch (function) {
            case ABS -> Math::abs;
            case CEIL -> Math::ceil;
            case FLOOR -> Math::floor;
            case EXP -> Math::exp;
            case SQRT -> Math::sqrt;
            case LN -> Math::log;
            case LOG2 -> PointFunctions::log2;
            case LOG10 -> Math::log10;
            case SGN -> Math::signum;
            case SIN -> Math::sin;
            case COS -> Math::cos;
            case TAN -> Math::tan;
            case ASIN -> Math::asin;
            case ACOS -> Math::acos;
            case ATAN -> Math::atan;
            case SINH -> Math::sinh;
            case COSH -> Math::cosh;
            case TANH -> Math::tanh;
            case ASINH -> PointFunctions::asinh;
            case ACOSH ->
                x -> x > HUGE
                        ? Math.log(x) + LN_2
                        : x < 1 ? Double.NaN : Math.log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
            case ATANH -> x -> (Math.log1p(x) - Math.log1p(-x)) / 2;
            case DEG -> x -> x * 180 / Math.PI;
            case RAD -> x -> x * Math.PI / 180;
            case YEAR -> calendar(LocalDateTime::getYear);
            case MONTH -> calendar(LocalDateTime::getMonthValue);
            case DAY_OF_MONTH -> calendar(LocalDateTime::getDayOfMonth);
            case DAY_OF_WEEK -> calendar(time -> time.getDayOfWeek().getValue() % 7);
            case DAY_OF_YEAR -> calendar(LocalDateTime::getDayOfYear);
            case DAYS_IN_MONTH -> calendar(time -> time.toLocalDate().lengthOfMonth());
            case HOUR -> calendar(LocalDateTime::getHour);
            case MINUTE -> calendar(LocalDateTime::getMinute);
            default -> throw new IllegalStateException(function + " is not a function of one value");
        };
    }

    /** Exact for powers of two. */
    private static double log2(double x) {
        int exponent = Math.getExponent(x);
        return Double.isFinite(x) && x == Math.scalb(1.0, exponent) ? exponent : Math.log(x) / LN_2;
    }

    private static double asinh(double x) {
        double size = Math.abs(x);
        return Math.copySign(
                size > HUGE ? Math.log(size) + LN_2 : Math.log1p(size + size * size / (1 + Math.sqrt(1 + size * size))),
                x);
    }

    private static DoubleUnaryOperator calendar(ToIntFunction<LocalDateTime> field) {
        return seconds -> Math.abs(seconds) < MAX_CALENDAR_SECONDS
                ? field.applyAsInt(LocalDateTime.ofEpochSecond((long) seconds, 0, ZoneOffset.UTC))
                : Double.NaN;
    }
}
