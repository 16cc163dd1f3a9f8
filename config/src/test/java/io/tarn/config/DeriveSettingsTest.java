package io.tarn.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeriveSettingsTest {
    @TempDir
    private Path folder;

    private DeriveSettings read(String... texts) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String text : texts) {
            files.add(Files.writeString(folder.resolve(files.size() + ".toml"), text));
        }
        return TarnConfig.load(files).derive();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            buckets = [1, 2]                           | :1: derive.metrics.m.value must name the field
            buckets = [2, 1]                           | :3: derive.metrics.m.buckets must be 1 to 20 rising
            buckets = []                               | :3: derive.metrics.m.buckets must be 1 to 20 rising
            buckets = [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21] | :3: derive.metrics.m.buckets must be 1 to 20
            buckets = ['1']                            | :3: derive.metrics.m.buckets must be a list of finite numbers
            scale = 0                                  | :3: derive.metrics.m.scale must be above 0
            labels.le = 'x'                            | :3: derive.metrics.m.labels.le is no label name
            labels.a = ''                              | :3: derive.metrics.m.labels.a must name a field
            labels.a = 1                               | :3: derive.metrics.m.labels.a must be a string
            labels.a = {allow = ['x'], max_values = 1} | :3: derive.metrics.m.labels.a.allow needs
            labels.a = {cap = 1}                       | :3: unknown key derive.metrics.m.labels.a.cap
            unless.a = []                              | :3: derive.metrics.m.unless.a needs at least one
            tenant = 'a.*'                             | :3: derive.metrics.m.tenant must be a name
            [derive.metrics.n]                         | :3: derive.metrics.n.where must say
            [derive.metrics.'a b']                     | :3: derive.metrics.a b is no metric name
            [derive.usage]                             | :3: derive.usage.where must say
            [derive.errors.exact.slow]                 | :3: unknown key derive.errors.exact.slow
            """)
    void aMistakeIsNamedWithItsLine(String line, String message) {
        assertThatThrownBy(() -> read("[derive.metrics.m]\nwhere.target = 'api'\n" + line))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void filesAddUpUnlessTwoMetricsMakeOneSeries() throws IOException {
        String histogram = "derive.metrics.h = {where.a = 1, value = 'v', buckets = [1]}";
        assertThat(read(histogram, "derive.metrics.c.where.a = 1").metrics())
                .extracting(DerivedMetric::name)
                .containsExactly("c", "h");
        assertThatThrownBy(() -> read(histogram, "derive.metrics.h_count.where.a = 1"))
                .hasMessageContaining("makes h_count, as another metric does");
    }

    @ParameterizedTest
    @CsvSource({
        "team-a, 200, x, '', true",
        "team-a, 503, x, '', true",
        "team-a, 404, x, '', false",
        "team-a, 200, '', '', false",
        "team-a, 200, x, true, false",
        "other, 200, x, '', false"
    })
    void aFilterNeedsEveryField(String tenant, String status, String name, String probe, boolean matches)
            throws IOException {
        RecordFilter filter = read("""
                [derive.usage]
                tenant = 'team-*'
                where = {status = [200, '5*'], span.name = '*', parent = ''}
                unless = {probe = true}
                """).usage().filter();
        Map<String, String> fields = Map.of("status", status, "span.name", name, "probe", probe, "parent", "");
        assertThat(filter.matches(tenant, fields::get)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource({
        "io.shop.*, io.shop.Cart, true",
        "io.shop.*, io.shopping, false",
        "5.., 503, false",
        "GET|PUT, GET, false",
        "GET|PUT, GET|PUT, true",
        "/users/{id}, /users/{id}, true"
    })
    void onlyTheStarIsSpecialInAValue(String pattern, String value, boolean matches) throws IOException {
        RecordFilter filter =
                read("derive.usage.where.a = '" + pattern + "'").filters().get(0);
        assertThat(filter.matches("default", field -> value)).isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource({
        "SlowTimeout, internal_error",
        "slowtimeout, timeout",
        "429, rate_limit",
        "openai.RateLimitError, rate_limit",
        "504 Gateway Timeout, timeout",
        "InvalidRequestError, validation_error",
        "overloaded_error, provider_error",
        "InternalServerError, internal_error",
        "BusyTimeout, provider_error",
        "Teapot, unknown"
    })
    void anErrorGoesByItsWholeNameAndThenByAPart(String name, String category) throws IOException {
        assertThat(read("derive.errors = {exact.internal_error = ['SlowTimeout'], contains.provider_error = ['BUSY']}")
                        .errors()
                        .of(name))
                .isEqualTo(category);
    }
}
