"use strict";

// How much of a product a duty uses, from the stored ratings: never less than `gearcat select` finds.
// A step is { torque, speed, time }. A rating is { utilization, limit }, or null where nothing is stored for the duty.
function dutyRater(data) {
  const { code, margins } = data;
  const digits = Object.fromEntries([...code.digits].map((digit, value) => [digit, value]));
  const LIVES_PER_OCTAVE = 8, LAST_SAMPLE = 12 * LIVES_PER_OCTAVE; // where the command samples its S-N curves

  function stored(table, index) {
    const word = (digits[table[3 * index]] << 12) | (digits[table[3 * index + 1]] << 6) | digits[table[3 * index + 2]];
    const level = word >> 3;
    const value = level === code.infinite ? Infinity : level && 2 ** ((level - code.one) / code.perOctave);
    return { value, limit: data.limits[word & 7] };
  }

  // The node that a speed lies on, or the two around it.
  function nodesAt(speeds, speed) {
    const next = speeds.findIndex((node) => node >= speed);
    if (speeds[next] === speed) return [next];
    return data.full && speed > data.slowest && speed < data.fastest ? [next - 1, next] : null;
  }

  // A rating need not fall with the speed, so between two nodes the lesser counts, less the margin.
  function least(table, nodes, margin, width = 1, column = 0) {
    const [low] = nodes.map((node) => stored(table, node * width + column)).sort((a, b) => a.value - b.value);
    return { value: low.value * (nodes.length > 1 ? 1 - margin : 1), limit: low.limit };
  }

  // The utilizations just below and above the least that holds, by halving.
  function bracket(holds, low = 1e-9, high = 1e9) {
    if (!holds(high)) return [high, Infinity];
    while (high > low * (1 + 1e-7)) {
      const middle = Math.sqrt(low * high);
      if (holds(middle)) high = middle;
      else low = middle;
    }
    return [low, high];
  }

  // The two nodes around a value, each with its weight in an interpolation over their logarithms.
  function weighted(nodes, value) {
    const next = Math.max(nodes.findIndex((node) => node >= value), 1);
    const share = Math.max(Math.log(value / nodes[next - 1]) / Math.log(nodes[next] / nodes[next - 1]), 0);
    return [[next - 1, 1 - share], [next, share]];
  }

  const interpolated = (points) => points.reduce((mean, { value, weight }) => mean * value ** weight, 1);

  // From the grid that hangs from the highest speed of each life, where bearings and pins fall steeply to zero.
  function nearTop(table, { topLives, topSpeeds }, speed, life) {
    const { topShares } = data;
    if (speed < topShares[0] * topSpeeds.at(-1) || speed > topSpeeds[0]) return null; // most steps, and quickly
    if (life > topLives.at(-1)) return null;
    const columns = weighted(topLives, life);
    const share = speed / interpolated(columns.map(([column, weight]) => ({ value: topSpeeds[column], weight })));
    if (!(share >= topShares[0] && share < 1)) return null;
    const corners = weighted(topShares, Math.min(share, topShares.at(-1))).flatMap(([row, rowWeight]) =>
      columns.map(([column, weight]) => Object.assign(stored(table, row * topLives.length + column), { weight: rowWeight * weight })),
    );
    const toZero = Math.min((1 - share) / (1 - topShares.at(-1)), 1); // past the last node, the chord to the highest speed
    const value = interpolated(corners) * toZero * (1 - margins.forces);
    return { value, limit: corners.reduce((a, b) => (b.value < a.value ? b : a)).limit };
  }

  // A step's S-N curve at the command's samples, counted from the wanted life. Both grids are safe, so the higher counts.
  function curveOf(series, product, reverses, step, hours, first) {
    const { lives } = series, onCommon = [], known = new Array(LAST_SAMPLE + 1 - first);
    const [common, top] = reverses ? [product.reversing, product.reversingNearTop] : [product.mechanical, product.nearTop];
    function point(life) {
      const longer = lives.findIndex((node) => node >= life);
      if (longer < 0) return { value: 0 };
      const coarse = (onCommon[longer] ??= least(common, step.nodes, margins.forces, lives.length, longer));
      const fine = top && nearTop(top, product, Math.abs(step.speed), life);
      return fine?.value > coarse.value ? fine : coarse;
    }
    return (sample) => (known[sample - first] ??= point(hours * 2 ** (sample / LIVES_PER_OCTAVE)));
  }

  // Where a curve meets a torque, in wanted lives; as in the command, past the last sample a life counts as that one's.
  function lived(curve, first, torque) {
    let carrying = first - 1, failing = LAST_SAMPLE + 1;
    while (failing - carrying > 1) {
      const middle = (carrying + failing) >> 1, { value } = curve(middle);
      if (value && value >= torque) carrying = middle;
      else failing = middle;
    }
    if (carrying < first) return { life: 0, limit: curve(first).limit };
    const above = curve(carrying), below = failing <= LAST_SAMPLE ? curve(failing) : { value: 0 };
    const between = below.value && Math.log(above.value / torque) / Math.log(above.value / below.value);
    return { life: 2 ** ((carrying + between) / LIVES_PER_OCTAVE), limit: below.limit ?? above.limit };
  }

  // Palmgren and Miner, on the least of all mechanical limits.
  function mechanical(series, product, reverses, steps, hours, shock) {
    const period = steps.reduce((sum, step) => sum + step.time, 0);
    const shortest = Math.max(Math.min(...steps.map((step) => step.time)) / period, Number.MIN_VALUE);
    const first = Math.floor(LIVES_PER_OCTAVE * Math.log2(shortest));
    const curves = steps.map((step) => curveOf(series, product, reverses, step, hours, first));
    const wear = (utilization) =>
      steps.map((step, index) => {
        const { life, limit } = lived(curves[index], first, (shock * step.torque) / utilization);
        return { damage: step.time / period / life, limit };
      });
    const [low, utilization] = bracket((tried) => wear(tried).reduce((sum, step) => sum + step.damage, 0) <= 1);
    return { utilization, limit: wear(low).reduce((a, b) => (b.damage > a.damage ? b : a)).limit };
  }

  // The mean of a power over the cycle, or its highest mean over 20 minutes if the cycle is longer.
  function hottest(powers, steps) {
    const times = [0], energies = [0];
    for (let index = 0; index < 2 * steps.length; index++) {
      const { time } = steps[index % steps.length];
      times.push(times[index] + time);
      energies.push(energies[index] + time * powers[index % steps.length]);
    }
    const period = times[steps.length], span = data.steadySeconds;
    if (period <= span) return energies[steps.length] / period;
    function energyAt(time) {
      let low = 0, high = times.length - 1;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (times[middle] <= time) low = middle;
        else high = middle;
      }
      return energies[low] + (time - times[low]) * powers[low % steps.length];
    }
    const starts = times.slice(0, steps.length).flatMap((time) => [time, (time - span + period) % period]);
    return Math.max(...starts.map((start) => energyAt(start + span) - energyAt(start))) / span;
  }

  // A loss grows faster than the torque, so the chord between two stored torques lies above it.
  function heatHolds(series, product, table, steps) {
    const { loads } = data;
    const weights = steps.map(({ nodes, speed }) => (nodes.length > 1 ? weighted(series.speeds, Math.abs(speed)) : [[nodes[0], 1]]));
    const pointsOf = (values, nodes, width = 1, column = 0) =>
      nodes.map(([node, weight]) => ({ value: stored(values, node * width + column).value, weight }));
    const sheds = weights.map((own) => interpolated(pointsOf(product.sheds, own)) * (own.length > 1 ? 1 - margins.heat : 1));
    const losses = weights.map((own) =>
      loads.map((_, load) => {
        const points = pointsOf(table, own, loads.length, load);
        const greater = Math.max(points[0].value, points.at(-1).value);
        return Math.min((1 + margins.heat) * greater, (1 + margins.losses) * interpolated(points));
      }),
    );
    function loss(curve, load) {
      const next = loads.findIndex((node) => node > load);
      if (next < 0) return Infinity;
      const share = (load - loads[next - 1]) / (loads[next] - loads[next - 1]);
      return (1 - share) * curve[next - 1] + share * curve[next];
    }
    return (utilization) => {
      const surplus = steps.map(
        (step, index) => (step.speed ? loss(losses[index], step.torque / utilization / product.highest) : 0) - sheds[index],
      );
      return surplus.every(Number.isFinite) && hottest(surplus, steps) <= 0;
    };
  }

  function steady(series, product, torque, speed, hours, shock) {
    const nodes = nodesAt(series.speeds, speed);
    if (!nodes) return null;
    const forces = mechanical(series, product, false, [{ torque, speed, nodes, time: 1 }], hours, shock);
    const heat = torque / least(product.thermal, nodesAt(series.heatSpeeds, speed), margins.heat).value;
    return heat > forces.utilization ? { utilization: heat, limit: "heat" } : forces;
  }

  function cyclic(series, product, cycle, hours, shock) {
    const steps = cycle.map(({ torque, speed, time }) => {
      const nodes = nodesAt(series.speeds, Math.max(Math.abs(speed), data.resting));
      return { torque: Math.abs(torque), speed, time, nodes };
    });
    if (!data.full || steps.some((step) => !step.nodes)) return null;
    const reverses = cycle.some((step) => step.torque < 0 || step.speed < 0);
    const forces = mechanical(series, product, reverses, steps, hours, shock);
    const holds = heatHolds(series, product, reverses ? product.reversingLosses : product.losses, steps);
    if (forces.utilization === Infinity || holds(forces.utilization)) return forces;
    return { utilization: bracket(holds, forces.utilization)[1], limit: "heat" };
  }

  // The shares of both forces add up. A permitted force falls with the torque and the turns, so the next node is safe.
  function onTheOutput(product, duty, steps, hours, shock, typical) {
    if (!data.full) return null;
    if (!product.radial) return { utilization: Infinity, limit: "forces", unframed: true };
    const sum = (value) => steps.reduce((total, step) => total + value(step), 0);
    const speed = Math.max(sum((step) => Math.abs(step.speed) * step.time) / sum((step) => step.time), data.resting);
    const load = (shock * Math.max(...steps.map((step) => Math.abs(step.torque)))) / product.highest;
    const row = data.forceLoads.findIndex((node) => node >= load), column = data.turns.findIndex((node) => node >= speed * hours);
    if (row < 0) return { utilization: 0 }; // the torque alone rules it out
    if (column < 0) return null;
    const reverses = steps.some((step) => step.torque < 0 || step.speed < 0);
    const tables = reverses ? [product.reversingRadial, product.reversingAxial] : [product.radial, product.axial];
    const [radial, axial] = [duty.radial_force, duty.axial_force].map((force, index) =>
      force ? (typical * force) / stored(tables[index], row * data.turns.length + column).value : 0,
    );
    return { utilization: radial + axial, limit: "forces" };
  }

  return function rate(series, product, duty) {
    if (!product.mechanical) return { utilization: Infinity, limit: null };
    const hours = duty.hours ?? series.hours;
    if (hours > series.lives.at(-1)) return null;
    const typical = data.serviceFactors[duty.load][Number(duty.dailyHours > data.longDay)];
    const shock = Math.max(typical / series.applicationFactor, 1);
    const ratings = [];
    if (duty.torque) ratings.push(steady(series, product, duty.torque, duty.speed ?? series.speed, hours, shock));
    if (duty.cycle) ratings.push(cyclic(series, product, duty.cycle, hours, shock));
    if (duty.radial_force || duty.axial_force) {
      const cycles = [duty.torque && [{ torque: duty.torque, speed: duty.speed ?? series.speed, time: 1 }], duty.cycle];
      ratings.push(...cycles.filter(Boolean).map((steps) => onTheOutput(product, duty, steps, hours, shock, typical)));
    }
    return ratings.includes(null) ? null : ratings.reduce((a, b) => (b.utilization > a.utilization ? b : a));
  };
}
