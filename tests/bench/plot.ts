const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 340, 70, 210, 44, 48];
const LINES = [
  ["offset", "Prisma skip, take and count", "#b42318"],
  ["cursor", "Prisma cursor", "#b26a00"],
  ["own", "Rowseek", "#1f5fd1"],
];

/** An SVG of milliseconds against depth, on a logarithmic scale. */
export function plotDepth(points) {
  const decades = Math.ceil(
    Math.log10(Math.max(...points.flatMap(({ offset, cursor }) => [offset, cursor]))),
  );
  const x = (share) => Math.round(LEFT + (share / points.at(-1).share) * (WIDTH - LEFT - RIGHT));
  const y = (time) =>
    Math.round(HEIGHT - BOTTOM - (Math.log10(time) / decades) * (HEIGHT - TOP - BOTTOM));
  const text = (atX, atY, words, more = "") =>
    `<text x="${atX}" y="${atY}" ${more}>${words}</text>`;
  const grid = Array.from({ length: decades + 1 }, (_, i) => 10 ** i).flatMap((time) => [
    `<path d="M${LEFT} ${y(time)}H${WIDTH - RIGHT}" stroke="#ddd"/>`,
    text(
      LEFT - 8,
      y(time) + 4,
      time < 1000 ? `${time} ms` : `${time / 1000} s`,
      'text-anchor="end"',
    ),
  ]);
  let labelled = -Infinity;
  const lines = LINES.toSorted(([a], [b]) => points.at(-1)[b] - points.at(-1)[a]).flatMap(
    ([key, name, colour]) => {
      labelled = Math.max(y(points.at(-1)[key]) + 4, labelled + 16);
      return [
        `<polyline points="${points.map((point) => `${x(point.share)},${y(point[key])}`).join(" ")}" fill="none" stroke="${colour}" stroke-width="2.5"/>`,
        text(WIDTH - RIGHT + 10, labelled, name, `fill="${colour}"`),
      ];
    },
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#333">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(
      LEFT,
      24,
      "A page of 100 rows, by depth in 10 million on PostgreSQL",
      'font-weight="bold"',
    ),
    ...grid,
    ...points.map(({ share }) =>
      text(x(share), HEIGHT - BOTTOM + 22, `${Math.round(share * 100)}%`, 'text-anchor="middle"'),
    ),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
