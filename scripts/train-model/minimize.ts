/** Writes the gradient at `point` into `gradient`, and returns the value there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

interface Step {
  moved: Float64Array;
  turned: Float64Array;
  curvature: number;
}

const REMEMBERED_STEPS = 8;
const MOST_STEPS = 150;
const TOLERANCE = 1e-4;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

function addTo(target: Float64Array, scale: number, source: Float64Array): Float64Array {
  for (let index = 0; index < target.length; index++) target[index]! += scale * source[index]!;
  return target;
}

/** The gradient times an estimate of the inverse Hessian. */
function uphill(gradient: Float64Array, steps: Step[]): Float64Array {
  const rest = gradient.slice();
  const shares = steps.toReversed().map(({ moved, turned, curvature }) => {
    const share = dot(moved, rest) / curvature;
    addTo(rest, -share, turned);
    return share;
  });
  const last = steps.at(-1);
  const scale = last ? last.curvature / dot(last.turned, last.turned) : dot(rest, rest) ** -0.5;
  const direction = addTo(new Float64Array(rest.length), scale, rest);
  for (const { moved, turned, curvature } of steps) {
    addTo(direction, shares.pop()! - dot(turned, direction) / curvature, moved);
  }
  return direction;
}

/** L-BFGS from the origin, for a smooth and strictly convex objective. */
export function minimize(objective: Objective, dimensions: number): Float64Array {
  let point: Float64Array = new Float64Array(dimensions);
  let gradient = new Float64Array(dimensions);
  let value = objective(point, gradient);
  const steps: Step[] = [];
  for (let taken = 0; taken < MOST_STEPS; taken++) {
    const direction = uphill(gradient, steps);
    const slope = dot(direction, gradient);
    const nextGradient = new Float64Array(dimensions);
    let next = point;
    let nextValue = value;
    for (let length = 1; length > 1e-8; length /= 2) {
      next = addTo(point.slice(), -length, direction);
      nextValue = objective(next, nextGradient);
      if (nextValue <= value - 1e-4 * length * slope) break;
    }
    if (value - nextValue < TOLERANCE * value) return next;
    const moved = addTo(next.slice(), -1, point);
    const turned = addTo(nextGradient.slice(), -1, gradient);
    steps.push({ moved, turned, curvature: dot(moved, turned) });
    if (steps.length > REMEMBERED_STEPS) steps.shift();
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return point;
}
