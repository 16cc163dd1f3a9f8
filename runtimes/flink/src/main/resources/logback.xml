<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level [%thread] %logger{30} %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.apache" level="WARN"/>
  <logger name="org.apache.flink.runtime.executiongraph.ExecutionGraph" level="INFO"/>
  <!-- It would print a stack trace over an optional metrics library. -->
  <logger name="org.apache.iceberg.flink.sink.IcebergStreamWriterMetrics" level="ERROR"/>
  <!-- Each committer registers the same metric again at every checkpoint. -->
  <logger name="org.apache.flink.metrics.MetricGroup" level="ERROR"/>
  <logger name="org.apache.kafka.clients.NetworkClient" level="ERROR"/>
  <root level="INFO">
    <appender-ref ref="console"/>
  </root>
</configuration>
