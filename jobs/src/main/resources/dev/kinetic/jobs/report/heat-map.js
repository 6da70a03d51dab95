// A field as a heat map, with its colour bar.

const DENSITY_COLOURS = ["#0b0a24", "#3b0f70", "#8c2981", "#de4968", "#fe9f6d", "#fcfdbf"];
const SIGNED_COLOURS = ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"];
const DENSITY_DECADES = 3;

/** A log scale for densities, which span from a wide spread to a single spike. */
function densityScale(fields, column) {
  const most = extent(fields.flatMap((field) => field.values.flat()))[1] || 1;
  const top = Math.floor(Math.log10(most));
  return {
    name: "density",
    colours: DENSITY_COLOURS,
    ticks: Array.from({ length: DENSITY_DECADES }, (_, i) => 10 ** (top - i)),
    share: (value) => 1 + Math.log10(value / most) / DENSITY_DECADES,
    // On a circle, the shortest way for the mass may lead through the seam.
    inBetween: isPeriodic(column) ? blended : transported,
  };
}

function signedScale(name, fields) {
  const most = extent(fields.flatMap((field) => field.values.flat().map(Math.abs)))[1] || 1;
  return {
    name,
    colours: SIGNED_COLOURS,
    ticks: [most, 0, -most],
    share: (value) => (1 + value / most) / 2,
    inBetween: blended,
  };
}

/** A function from a value to its colour on a scale, as red, green and blue. */
function shader(scale) {
  const colours = scale.colours.map((colour) => echarts.color.parse(colour));
  const shades = Array.from({ length: 256 }, (_, i) => echarts.color.fastLerp(i / 255, colours));
  return (value) => shades[Math.round(255 * Math.min(1, Math.max(0, scale.share(value) || 0)))];
}

// The cells are painted as one image, since ten thousand shapes a map would make the page slow.
function paint(field, scale, { until, range }) {
  const [width, height] = [480, 400];
  const shadeOf = shader(scale);
  const image = new ImageData(width, height);
  for (let frame = 0, x = 0; frame + 1 < field.time.length && field.time[frame] < until; frame++) {
    const [from, to] = [field.time[frame], field.time[frame + 1]].map((time) => (width * time) / until);
    const column = scale.inBetween(field, frame, range, height);
    for (; x < width && x + 0.5 <= to; x++) {
      column((x + 0.5 - from) / (to - from)).forEach((value, row) => {
        const shade = shadeOf(value);
        const pixel = 4 * (x + width * (height - 1 - row));
        for (let channel = 0; channel < 3; channel++) image.data[pixel + channel] = shade[channel];
        image.data[pixel + 3] = 255;
      });
    }
  }
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

/** The density at one time as a white outline, standing on that time. */
function outline(field, time, until) {
  const frame = nearest(field.time, time);
  const peak = extent(field.values[frame])[1] || 1;
  const lean = (field.time[frame] > 0.9 * until ? -0.09 : 0.09) * until;
  const isFilled = field.values[frame].map((value) => value > 0.002 * peak);
  const bins = profile(field, frame).slice(Math.max(0, isFilled.indexOf(true) - 1), isFilled.lastIndexOf(true) + 2);
  const points = bins.map(([y, value]) => [field.time[frame] + (lean * value) / peak, y]);
  const feet = [bins.at(-1), bins[0]].filter(Boolean).map(([y]) => [field.time[frame], y]);
  return {
    type: "line",
    data: [...points, ...feet, ...points.slice(0, 1)],
    showSymbol: false,
    silent: true,
    lineStyle: { color: "#fff", width: 1, opacity: 0.8 },
    z: 5,
  };
}

/** The shapes of a colour bar, in a box beside the map. */
function colourBar(scale, box) {
  const stops = scale.colours.map((color, i) => ({ color, offset: i / (scale.colours.length - 1) }));
  const text = (x, y, words) => ({
    type: "text",
    style: { x, y, text: words, fill: MUTED, fontSize: 11, verticalAlign: "middle" },
  });
  return [
    { type: "rect", shape: box, style: { fill: new echarts.graphic.LinearGradient(0, 1, 0, 0, stops) } },
    text(box.x, box.y - 14, scale.name),
    ...scale.ticks.map((tick) =>
      text(box.x + box.width + 4, box.y + box.height * (1 - scale.share(tick)), number(tick, 2)),
    ),
  ].map((shape) => ({ ...shape, silent: true }));
}

/** Chart options for a field. The view has the last time, the range, a label and snapshot times. */
function heatMap(chart, field, scale, view) {
  const image = paint(field, scale, view);
  const underPointer = () => {
    const [time, y] = chart.convertFromPixel("grid", chart.pointer);
    const frame = nearest(field.time, time);
    const isZero = Math.abs(y) < 1e-9 * (view.range[1] - view.range[0]);
    return [
      [`t = ${number(field.time[frame])}, ${view.label} = ${number(isZero ? 0 : y, 3)}`],
      [`${scale.name} ${number(valueAt(field, frame, y), 3)}`],
    ];
  };
  const bare = { splitLine: { show: false } };
  return {
    grid: { left: 56, right: 58 },
    xAxis: xAxis("time", { ...bare, ...spanning(0, view.until) }),
    yAxis: yAxis(view.label, { ...bare, ...spanning(...view.range), nameGap: 38 }),
    tooltip: tooltip("item", underPointer),
    series: [
      {
        type: "custom",
        data: [[0, view.range[0]]],
        renderItem: ({ coordSys: { x, y, width, height } }) => ({
          type: "group",
          children: [
            { type: "image", style: { image, x, y, width, height }, emphasisDisabled: true },
            ...colourBar(scale, { x: x + width + 10, y: y + 22, width: 10, height: height - 22 }),
          ],
        }),
      },
      ...(view.snapshots ?? []).map((time) => outline(field, time, view.until)),
    ],
  };
}
