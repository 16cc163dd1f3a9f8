package io.tarn.gateway.http;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.http.Exchange;
import io.tarn.iceberg.maintenance.TaskReport;
import java.util.List;

/** {@code /admin/maintain}: runs every maintenance task once. */
final class MaintainEndpoint implements Api.Endpoint {
    private final Backend backend;

    MaintainEndpoint(Backend backend) {
        this.backend = backend;
    }

    @Override
    public Exchange.JsonBody answer(ApiRequest request, QueryContext context) {
        List<TaskReport> reports = backend.maintain(request.flag("dry_run"), context);
        return Api.data(json -> Json.array(json, reports, report -> {
            json.writeStartObject();
            json.writeStringField("table", report.table());
            json.writeStringField("task", report.task());
            json.writeBooleanField("succeeded", report.succeeded());
            json.writeNumberField("items", report.items());
            json.writeStringField("detail", report.detail());
            json.writeNumberField("millis", report.millis());
            json.writeEndObject();
        }));
    }
}
