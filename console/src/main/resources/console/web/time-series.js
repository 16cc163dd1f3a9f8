// The block that draws a column of series.
import { fillCells } from "./format.js";
import { Plot, cutsOf } from "./plot.js";

/** @type {Renderer} */
export function timeSeries(block, frame, context) {
  const chart = /** @type {Chart} */ (block.chart);
  const feed = context.feed(block.dataset);
  const plot = new Plot(chart, context.signal);
  /** @type {Answer | null} */
  let drawn = null;
  frame.body.append(plot.element);
  feed.subscribe(() => {
    const answer = feed.data;
    const series = (answer?.rows ?? [])
      .map((row) => ({
        name: fillCells(chart.legend, row),
        points: /** @type {Point[] | null} */ (row[chart.series]) ?? [],
      }))
      .filter(({ points }) => points.length > 0);
    frame.show([feed], series.length === 0, {
      cuts: [
        ...cutsOf(series.length),
        ...(answer && answer.total > answer.rows.length
          ? [`only ${answer.rows.length} of ${answer.total} were read`]
          : []),
      ],
    });
    if (answer && answer !== drawn && series.length) plot.show({ ...answer, series });
    drawn = answer;
  });
  return {};
}
