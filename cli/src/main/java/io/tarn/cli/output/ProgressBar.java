package io.tarn.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** One line of a terminal that is drawn again and again. It fits 80 columns. */
public final class ProgressBar {
    private static final int BAR_WIDTH = 30;
    private static final int LABEL_WIDTH = 40;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter terminal;
    private String shownLabel = "";
    private int shownPercent = -1;

    public ProgressBar(PrintWriter terminal) {
        this.terminal = terminal;
    }

    /** {@link System#console} looks only at standard input and output, so it serves where there is no /proc. */
    @SuppressWarnings("SystemConsoleNull") // Before JDK 22, and again from 25, null means that there is no terminal.
    public static boolean isStandardErrorATerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return System.console() != null;
        }
    }

    public void show(String label, double fraction) {
        int percent = (int) (100 * fraction);
        if (percent == shownPercent && label.equals(shownLabel)) {
            return;
        }
        shownLabel = label;
        shownPercent = percent;
        int filled = BAR_WIDTH * percent / 100;
        terminal.print(ERASE_LINE + "[" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + percent + "% "
                + shortened(Printable.of(label)));
        terminal.flush();
    }

    /** Makes room for other output. */
    public void erase() {
        if (shownPercent >= 0) {
            shownPercent = -1;
            terminal.print(ERASE_LINE);
            terminal.flush();
        }
    }

    private static String shortened(String label) {
        if (label.length() <= LABEL_WIDTH) {
            return label;
        }
        int start = LABEL_WIDTH / 4;
        return label.substring(0, start) + "..." + label.substring(label.length() - (LABEL_WIDTH - start - 3));
    }
}
