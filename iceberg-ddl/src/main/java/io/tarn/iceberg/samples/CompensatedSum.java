package io.tarn.iceberg.samples;

/** A sum that carries its rounding error along (Neumaier's method), so that 1e100 + 10 - 1e100 is 10. */
public final class CompensatedSum {
    private double sum;
    private double error;

    public void add(double value) {
        double rounded = sum + value;
        error += Math.abs(sum) >= Math.abs(value) ? (sum - rounded) + value : (value - rounded) + sum;
        sum = rounded;
    }

    public double value() {
        return Double.isFinite(sum) ? sum + error : sum;
    }
}
