package io.tarn.local.kafka;

import kafka.Kafka;
import kafka.tools.StorageTool;

/** Takes {@code <properties file> <cluster id>}, formats the storage if it is new, and runs the broker. */
public final class LocalKafka {
    private LocalKafka() {}

    public static void main(String[] arguments) {
        String[] format = {"format", "--ignore-formatted", "--config", arguments[0], "--cluster-id=" + arguments[1]};
        int status = StorageTool.execute(format, System.out);
        if (status != 0) {
            System.exit(status);
        }
        Kafka.main(new String[] {arguments[0]});
    }
}
