// A field is a value over time and one coordinate: for each of its times, equal bins from
// lower[frame] to upper[frame] that hold values[frame].

const binWidth = (field, frame) => (field.upper[frame] - field.lower[frame]) / field.values[frame].length;

/** The bins of one frame, as [centre, value]. */
function profile(field, frame) {
  const width = binWidth(field, frame);
  return field.values[frame].map((value, bin) => [field.lower[frame] + (bin + 0.5) * width, value]);
}

const profileAt = (field, time) => profile(field, nearest(field.time, time));

function valueAt(field, frame, y) {
  return field.values[frame][Math.floor((y - field.lower[frame]) / binWidth(field, frame))] ?? 0;
}

/** The range that the fields' values occupy between two times. */
function occupiedRange(fields, from, until) {
  const ends = fields.flatMap((field) =>
    field.time.flatMap((time, frame) => {
      if (time < from || time > until) return [];
      const half = binWidth(field, frame) / 2;
      const filled = profile(field, frame).filter(([, value]) => value !== 0);
      return filled.length ? [filled[0][0] - half, filled.at(-1)[0] + half] : [];
    }),
  );
  if (!ends.length) return [fields[0].lower[0], fields[0].upper[0]];
  // A spike should look like one, and not fill the figure.
  const [least, most] = extent(ends);
  const margin = Math.max(0, 10 * binWidth(fields[0], 0) - (most - least) / 2);
  const [lowest, highest] = extent([least, most, fields[0].lower[0], fields[0].upper[0]]);
  return [Math.max(least - margin, lowest), Math.min(most + margin, highest)];
}

/** A function from a share of the way to the next frame to the values at the rows' centres. */
function blended(field, frame, range, rows) {
  const centre = (row) => range[0] + ((row + 0.5) * (range[1] - range[0])) / rows;
  const [from, to] = [frame, frame + 1].map((end) =>
    Array.from({ length: rows }, (_, row) => valueAt(field, end, centre(row))),
  );
  return (share) => from.map((value, row) => value + share * (to[row] - value));
}

/** Cuts two frames' densities into slices of equal share, matched in order from the bottom up. */
function matchedSlices(field, frame) {
  const [a, b] = [frame, frame + 1].map((end) => {
    const sum = field.values[end].reduce((total, value) => total + value, 0);
    const width = binWidth(field, end);
    const shares = field.values[end].map((value) => value / sum);
    return { shares, width, lower: field.lower[end], mass: sum * width, bin: -1, left: 0 };
  });
  const hasMore = (side) => {
    while (!(side.left > 1e-12) && side.bin < side.shares.length) side.left = side.shares[++side.bin];
    return side.left > 1e-12;
  };
  const place = (side) => side.lower + side.width * (side.bin + 1 - side.left / side.shares[side.bin]);
  const slices = [];
  while (hasMore(a) && hasMore(b)) {
    const share = Math.min(a.left, b.left);
    const bottom = [place(a), place(b)];
    a.left -= share;
    b.left -= share;
    slices.push({ bottom, top: [place(a), place(b)], mass: [share * a.mass, share * b.mass] });
  }
  return slices;
}

/**
 * The same for a density, whose mass moves from one frame to the next. Blending would show a
 * contracting population as a staircase that fades.
 */
function transported(field, frame, range, rows) {
  const slices = matchedSlices(field, frame);
  if (!slices.length) return blended(field, frame, range, rows);
  const height = (range[1] - range[0]) / rows;
  return (share) => {
    const between = ([from, to]) => from + share * (to - from);
    const values = new Array(rows).fill(0);
    for (const slice of slices) {
      const [bottom, top] = [slice.bottom, slice.top].map((y) => (between(y) - range[0]) / height);
      const density = between(slice.mass) / ((top - bottom) * height);
      for (let row = Math.max(0, Math.floor(bottom)); row < Math.min(rows, top) && top > bottom; row++) {
        values[row] += density * (Math.min(top, row + 1) - Math.max(bottom, row));
      }
    }
    return values;
  };
}
