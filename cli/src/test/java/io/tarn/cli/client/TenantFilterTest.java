package io.tarn.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TenantFilterTest {
    @Test
    void theViewsThatAQueryNamesAreShadowed() {
        String shadow = "WITH logs AS (SELECT * FROM telemetry.logs WHERE tenant = 'o''k')";
        assertThat(TenantFilter.apply("-- why\nselect * from LOGS", "o'k")).isEqualTo(shadow + " select * from LOGS");
        assertThat(TenantFilter.apply("with x as (table logs) table x", "o'k"))
                .isEqualTo(shadow + ", x as (table logs) table x");
        assertThat(TenantFilter.apply("DESCRIBE logs", "o'k")).isEqualTo("DESCRIBE logs");
        assertThatThrownBy(() -> TenantFilter.apply("CREATE TABLE x AS TABLE logs", "a"))
                .hasMessageContaining("only on a plain query");
    }
}
