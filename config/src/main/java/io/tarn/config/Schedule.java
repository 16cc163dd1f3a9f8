package io.tarn.config;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Optional;

/** A cron expression of five fields, in UTC. An empty one is never due. */
public record Schedule(String expression) implements Serializable {
    static Schedule read(Section section, String key, String otherwise) {
        Schedule schedule = new Schedule(section.string(key).orElse(otherwise).strip());
        try {
            if (schedule.expression.isEmpty()
                    || schedule.nextAfter(Instant.EPOCH).isPresent()) {
                return schedule;
            }
        } catch (IllegalArgumentException e) {
            // Reported below, like a date that never comes.
        }
        throw section.error(
                key, "must be a cron expression of five fields, such as \"" + otherwise + "\", or \"\" for never");
    }

    public Optional<Instant> nextAfter(Instant time) {
        if (expression.isEmpty()) {
            return Optional.empty();
        }
        CronParser parser = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));
        return ExecutionTime.forCron(parser.parse(expression))
                .nextExecution(time.atZone(ZoneOffset.UTC))
                .map(ZonedDateTime::toInstant);
    }
}
