// A field is a value over time and one coordinate: for each of its times, equal bins from
// lower[frame] to upper[frame] that hold values[frame].

const DENSITY_COLOURS = ["#0b0a24", "#3b0f70", "#8c2981", "#de4968", "#fe9f6d", "#fcfdbf"];
const SIGNED_COLOURS = ["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"];
const DENSITY_DECADES = 3;

/** The bins of one frame, as [centre, value]. */
function profile(field, frame) {
  const values = field.values[frame];
  const width = (field.upper[frame] - field.lower[frame]) / values.length;
  return values.map((value, bin) => [field.lower[frame] + (bin + 0.5) * width, value]);
}

const profileAt = (field, time) => profile(field, nearest(field.time, time));

function valueAt(field, frame, y) {
  const share = (y - field.lower[frame]) / (field.upper[frame] - field.lower[frame]);
  return field.values[frame][Math.floor(share * field.values[frame].length)] ?? 0;
}

/** A log scale for densities, which span from a wide spread to a single spike. */
function densityScale(fields) {
  const most = extent(fields.flatMap((field) => field.values.flat()))[1] || 1;
  return {
    name: "density",
    colours: DENSITY_COLOURS,
    labels: [number(most, 2), `≤ ${number(most / 10 ** DENSITY_DECADES, 2)}`],
    share: (value) => 1 + Math.log10(value / most) / DENSITY_DECADES,
  };
}

function signedScale(name, fields) {
  const most = extent(fields.flatMap((field) => field.values.flat().map(Math.abs)))[1] || 1;
  return {
    name,
    colours: SIGNED_COLOURS,
    labels: [number(most, 2), number(-most, 2)],
    share: (value) => (1 + value / most) / 2,
  };
}

/** The range that the fields' values occupy up to a time. */
function occupiedRange(fields, until) {
  const ends = fields.flatMap((field) =>
    field.time.flatMap((time, frame) => {
      if (time > until) return [];
      const half = (field.upper[frame] - field.lower[frame]) / field.values[frame].length / 2;
      const filled = profile(field, frame).filter(([, value]) => value !== 0);
      return filled.length ? [filled[0][0] - half, filled.at(-1)[0] + half] : [];
    }),
  );
  return ends.length ? extent(ends) : [fields[0].lower[0], fields[0].upper[0]];
}

// The cells are painted as one image, since ten thousand shapes a map would make the page slow.
function paint(field, scale, { until, range }) {
  const canvas = element("canvas", { width: 600, height: 480 });
  const pen = canvas.getContext("2d");
  const shades = Array.from({ length: 256 }, (_, i) => echarts.color.lerp(i / 255, scale.colours));
  const shade = (value) => shades[Math.round(255 * Math.min(1, Math.max(0, scale.share(value))))];
  const toX = (time) => Math.round((canvas.width * time) / until);
  const toY = (y) => Math.round((canvas.height * (range[1] - y)) / (range[1] - range[0]));
  pen.fillStyle = shade(0);
  pen.fillRect(0, 0, canvas.width, canvas.height);
  field.time.forEach((time, frame) => {
    const left = toX((time + (field.time[frame - 1] ?? time)) / 2);
    const right = toX((time + (field.time[frame + 1] ?? time)) / 2);
    const height = (field.upper[frame] - field.lower[frame]) / field.values[frame].length;
    field.values[frame].forEach((value, bin) => {
      const bottom = field.lower[frame] + bin * height;
      pen.fillStyle = shade(value);
      pen.fillRect(left, toY(bottom + height), right - left, toY(bottom) - toY(bottom + height));
    });
  });
  return canvas;
}

/** The density at one time as a white outline, standing on that time. */
function outline(field, time, until) {
  const frame = nearest(field.time, time);
  const peak = extent(field.values[frame])[1] || 1;
  const lean = (field.time[frame] > 0.9 * until ? -0.09 : 0.09) * until;
  return {
    type: "line",
    data: profile(field, frame).map(([y, value]) => [field.time[frame] + (lean * value) / peak, y]),
    symbol: "none",
    silent: true,
    lineStyle: { color: "#fff", width: 1.1, opacity: 0.85 },
    z: 5,
  };
}

/** Chart options for a field. The view has the last time, the range, a label and snapshot times. */
function heatMap(chart, field, scale, view) {
  const image = paint(field, scale, view);
  const underPointer = () => {
    const [time, y] = chart.convertFromPixel("grid", chart.pointer);
    const frame = nearest(field.time, time);
    return [
      [`t = ${number(field.time[frame])}, ${view.label} = ${number(y, 3)}`],
      [`${scale.name} ${number(valueAt(field, frame, y), 3)}`],
    ];
  };
  const remember = (event) => (chart.pointer = [event.offsetX, event.offsetY]);
  if (!chart.pointer) chart.getDom().addEventListener("mousemove", remember, true);
  chart.pointer ??= [0, 0];
  const bare = { splitLine: { show: false } };
  return {
    grid: { left: 56, right: 70 },
    xAxis: xAxis("time", { ...bare, ...spanning(0, view.until) }),
    yAxis: yAxis(view.label, { ...bare, ...spanning(...view.range), nameGap: 38 }),
    tooltip: tooltip("item", underPointer),
    visualMap: {
      seriesIndex: 0,
      right: -4,
      top: "middle",
      itemWidth: 10,
      itemHeight: 120,
      hoverLink: false,
      text: [`${scale.name}\n${scale.labels[0]}`, scale.labels[1]],
      textStyle: { color: MUTED, fontSize: 11, lineHeight: 14 },
      inRange: { color: scale.colours },
    },
    series: [
      {
        type: "custom",
        data: [[0, view.range[0]]],
        renderItem: ({ coordSys: { x, y, width, height } }) => ({
          type: "image",
          style: { image, x, y, width, height },
          emphasisDisabled: true,
        }),
      },
      ...(view.snapshots ?? []).map((time) => outline(field, time, view.until)),
    ],
  };
}
