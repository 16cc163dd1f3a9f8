// Every type of block that a dashboard can have.
import { alertTable, logTable } from "./event-blocks.js";
import { hostIdentity, kpiStrip } from "./figure-blocks.js";
import { queryShell } from "./shell.js";
import { recentUploads, tableBlock } from "./table-blocks.js";
import { timeSeries } from "./time-series.js";

/** @type {Record<Block["type"], Renderer>} */
export const RENDERERS = {
  kpi_strip: kpiStrip,
  table: tableBlock,
  time_series: timeSeries,
  log_table: logTable,
  alert_table: alertTable,
  host_identity: hostIdentity,
  recent_uploads: recentUploads,
  query_shell: queryShell,
};
