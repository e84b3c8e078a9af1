/*
 * The convex hull of points in space (Barber, Dobkin and Huhdanpaa, ACM TOMS 22, 1996). Coordinates are small whole
 * numbers, so every test is exact, and points in one plane need no special care.
 */

export type Point = readonly [number, number, number];

/** A triangle of the hull. A point `p` is beyond it where `normal · p > offset`. */
export interface Facet {
  readonly corners: readonly Point[];
  readonly normal: Point;
  readonly offset: number;
}

interface OpenFacet extends Facet {
  /** Entry `k` shares the edge from corner `k` to the next. */
  readonly neighbours: OpenFacet[];
  beyond: Point[];
  isBuried: boolean;
}

function facetOf(a: Point, b: Point, c: Point): OpenFacet {
  const u: Point = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const v: Point = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
  const normal: Point = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const offset = normal[0] * a[0] + normal[1] * a[1] + normal[2] * a[2];
  return { corners: [a, b, c], normal, offset, neighbours: [], beyond: [], isBuried: false };
}

const heightOver = ({ normal, offset }: Facet, p: Point): number =>
  normal[0] * p[0] + normal[1] * p[1] + normal[2] * p[2] - offset;

/** Joins each edge of the horizon to `apex`. An edge is a facet that stays, and the number of the edge in it. */
function cone(apex: Point, horizon: readonly (readonly [OpenFacet, number])[]): OpenFacet[] {
  const startingAt = new Map<Point, OpenFacet>();
  const added = horizon.map(([kept, edge]) => {
    const facet = facetOf(kept.corners[(edge + 1) % 3], kept.corners[edge], apex);
    facet.neighbours.push(kept, kept, kept);
    kept.neighbours[edge] = facet;
    startingAt.set(facet.corners[0], facet);
    return facet;
  });
  for (const facet of added) {
    const next = startingAt.get(facet.corners[1])!;
    facet.neighbours[1] = next;
    next.neighbours[2] = facet;
  }
  return added;
}

/** Gives each point to the first facet that it lies beyond. The others are inside. */
function share(points: readonly Point[], facets: readonly OpenFacet[]): void {
  for (const point of points) {
    let k = 0;
    while (k < facets.length && heightOver(facets[k], point) <= 0) k++;
    if (k < facets.length) facets[k].beyond.push(point);
  }
}

/** Takes in the point that is farthest beyond a facet, and gives the new facets. */
function grow(facet: OpenFacet): OpenFacet[] {
  const apex = facet.beyond.reduce((a, b) => (heightOver(facet, b) > heightOver(facet, a) ? b : a));
  const horizon: [OpenFacet, number][] = [];
  const buried = [facet];
  facet.isBuried = true;
  for (const seen of buried) {
    for (const other of seen.neighbours) {
      if (other.isBuried) continue;
      other.isBuried = heightOver(other, apex) > 0;
      if (other.isBuried) buried.push(other);
      else horizon.push([other, other.neighbours.indexOf(seen)]);
    }
  }
  const added = cone(apex, horizon);
  for (const seen of buried) {
    share(seen.beyond, added);
    seen.beyond = [];
  }
  return added;
}

/** The hull of `points` and of four more, which must not lie in one plane. */
export function convexHull([a, b, c, d]: readonly Point[], points: readonly Point[]): Facet[] {
  const base = heightOver(facetOf(a, b, c), d) < 0 ? facetOf(a, b, c) : facetOf(a, c, b);
  const facets = [
    base,
    ...cone(
      d,
      [0, 1, 2].map((edge) => [base, edge] as const),
    ),
  ];
  share(points, facets);
  // The loop reaches the facets that it adds.
  for (const facet of facets) if (facet.beyond.length > 0) for (const added of grow(facet)) facets.push(added);
  return facets.filter(({ isBuried }) => !isBuried);
}
