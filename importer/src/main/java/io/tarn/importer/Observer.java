package io.tarn.importer;

/** Is told how an import goes. The texts may hold any character that a file does. */
public interface Observer {
    /** The fraction is from 0 to 1. */
    void progress(String activity, double fraction);

    /** A wrong line, or something else that the user should know. */
    void note(String text);

    /** A line of the summary. */
    void result(String text);
}
