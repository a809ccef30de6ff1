"use strict";

// Draws the scene of catalog/publish/cad/scene.py. `controls.explode` is a range input, and `controls.turning` a
// checkbox. Returns the function that shows another scene; or false, with nothing changed, where there is no WebGL.
function setUpTrain3d(canvas, scene, controls) {
  const gl = canvas.getContext("webgl", { stencil: true });
  if (!gl || !gl.getContextAttributes()?.stencil) return false;

  const { sin, cos, hypot, min, max, abs, PI } = Math;
  const SPEED = PI / 4000; // of the fastest part, in rad/ms
  const OUTWARD = 0.4; // the share by which the pin circle grows when exploded
  const HOME = { yaw: -0.75, pitch: 0.35, zoom: 1 };
  const SHADERS = {
    VERTEX_SHADER: `attribute vec3 point, normal; uniform mat3 turn; uniform vec3 move, scale; varying vec3 facing;
      void main() { facing = turn * normal; gl_Position = vec4((turn * point + move) * scale, 1.); }`,
    FRAGMENT_SHADER: `precision mediump float; uniform vec4 color; varying vec3 facing;
      void main() {
        vec3 n = normalize(facing.z < 0. ? -facing : facing);
        float light = .42 + .2 * n.z + .45 * max(dot(n, vec3(-.35, .65, .67)), 0.);
        gl_FragColor = vec4(min(color.rgb * light, 1.), 1.) * color.a;
      }`,
  };
  const view = { ...HOME };
  const pointers = new Map();
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const turned = ([x, y], angle) => [x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)];
  let uniforms, meshes, lastTime, requested;
  let angle = 0;
  let inSight = true;

  function loopsOf({ circles, outlines = [], teeth }) {
    const loops = circles.map(([x, y, r]) => ({
      twist: 0,
      points: times(96, (step) => [x + r * cos((step * PI) / 48), y + r * sin((step * PI) / 48)]),
    }));
    loops.push(...outlines.map((points) => ({ twist: 0, points })));
    if (!teeth) return loops;
    const tooth = teeth.x.map((x, index) => [teeth.radius + x * teeth.unit, teeth.y[index] * teeth.unit]);
    const pitch = (2 * PI) / teeth.count;
    const points = times(teeth.count, (index) => tooth.map((point) => turned(point, teeth.turn + pitch * index)));
    return [...loops, { twist: teeth.twist, points: points.flat() }];
  }

  // A vertex is a point and its normal. Either sense of a normal will do, as the shader turns it to the viewer.
  function upload(vertices) {
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STATIC_DRAW);
    return { buffer, count: vertices.length / 6 };
  }

  function meshOf(slab) {
    const [walls, edges, front, rear] = [[], [], [], []];
    for (const { points, twist } of loopsOf(slab)) {
      const layers = max(1, Math.ceil((abs(twist) * (slab.front - slab.rear)) / 0.05));
      const heights = times(layers + 1, (layer) => slab.front + ((slab.rear - slab.front) * layer) / layers);
      const pointAt = (index) => points.at(index % points.length);
      const directions = points.map(([x, y], index) => {
        const [dx, dy] = [pointAt(index + 1)[0] - x, pointAt(index + 1)[1] - y];
        return [dx, dy].map((value) => value / (hypot(dx, dy) || 1));
      });
      const flat = (point, z) => [...turned(point, twist * z), z, 0, 0, 1];
      directions.forEach((own, index) => {
        const ends = [pointAt(index), pointAt(index + 1)];
        const neighbors = [-1, 1].map((step) => directions.at((index + step) % points.length));
        const smooth = neighbors.map(([dx, dy]) => dx * own[0] + dy * own[1] > 0.75);
        const vertex = (end, z) => {
          const [dx, dy] = own.map((value, axis) => value + smooth[end] * neighbors[end][axis]);
          const [x, y] = ends[end];
          return [...turned([x, y], twist * z), z, ...turned([dy, -dx], twist * z), twist * (dx * x + dy * y)];
        };
        heights.slice(1).forEach((low, layer) => {
          const high = heights[layer];
          const [a, b, c, d] = [vertex(0, high), vertex(1, high), vertex(1, low), vertex(0, low)];
          walls.push(...a, ...b, ...c, ...a, ...c, ...d);
          if (!smooth[0]) edges.push(...flat(ends[0], high), ...flat(ends[0], low));
        });
        for (const [fan, z] of [[front, slab.front], [rear, slab.rear]]) {
          const edge = ends.flatMap((point) => flat(point, z));
          fan.push(...flat([0, 0], z), ...edge);
          edges.push(...edge);
        }
      });
    }
    return { walls: upload(walls), edges: upload(edges), front: upload(front), rear: upload(rear) };
  }

  function prepare() {
    const program = gl.createProgram();
    for (const [kind, source] of Object.entries(SHADERS)) {
      const shader = gl.createShader(gl[kind]);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    ["point", "normal"].forEach((name, index) => {
      gl.bindAttribLocation(program, index, name);
      gl.enableVertexAttribArray(index);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return false;
    gl.useProgram(program);
    const names = ["turn", "move", "scale", "color"];
    uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)]));
    meshes = scene.parts.map((part) => part.slabs.map(meshOf));
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    return true;
  }

  function replaceScene(other) {
    for (const mesh of meshes.flat()) Object.values(mesh).forEach(({ buffer }) => gl.deleteBuffer(buffer));
    scene = other;
    meshes = scene.parts.map((part) => part.slabs.map(meshOf));
    redraw();
  }

  function paint({ buffer, count }, mode = gl.TRIANGLES) {
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    for (const index of [0, 1]) gl.vertexAttribPointer(index, 3, gl.FLOAT, false, 24, 12 * index);
    gl.drawArrays(mode, 0, count);
  }

  // A fan from the axis covers the steel an odd number of times. The stencil counts, so no face is triangulated.
  function paintFace(fan) {
    gl.enable(gl.STENCIL_TEST);
    gl.stencilFunc(gl.NEVER, 0, 1);
    gl.stencilOp(gl.INVERT, gl.KEEP, gl.KEEP);
    paint(fan);
    gl.stencilFunc(gl.NOTEQUAL, 0, 1);
    gl.stencilOp(gl.ZERO, gl.ZERO, gl.ZERO);
    paint(fan);
    gl.disable(gl.STENCIL_TEST);
  }

  function seen([x, y, z]) {
    const [depth, right] = turned([z, x], view.yaw);
    return [right, ...turned([y, depth], view.pitch)];
  }

  function draw() {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((css) => Math.round(css * devicePixelRatio));
    if (!width || !height) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const apart = controls.explode.value / (controls.explode.max || 100);
    const items = scene.placed.map((placed) => {
      const part = scene.parts[placed.part];
      const center = turned(placed.at, angle * part.orbit).map((value) => value * (1 + OUTWARD * apart));
      const z = placed.at[2] + apart * placed.shift;
      return { part, center, z, slabs: meshes[placed.part], turn: placed.angle + angle * (part.orbit + part.spin) };
    });
    const front = max(...items.map(({ z }) => z));
    const rear = min(...items.map(({ z, part }) => z - part.length));
    const reach = hypot(max(...items.map(({ center, part }) => hypot(...center) + part.radius)), (front - rear) / 2);
    const scale = (0.98 * view.zoom * min(width, height)) / reach;
    gl.viewport(0, 0, width, height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.uniform3f(uniforms.scale, scale / width, scale / height, -0.9 / reach);
    items.sort((a, b) => a.part.translucent - b.part.translucent);
    for (const { part, center, z, slabs, turn } of items) {
      const tint = (shade, alpha) => gl.uniform4f(uniforms.color, ...part.color.map((c) => (shade * c) / 255), alpha);
      const [right, up, near] = seen([...center, z - (front + rear) / 2]);
      const lift = (pixels) => gl.uniform3f(uniforms.move, right, up, near + (2 * pixels) / scale);
      const axes = [[cos(turn), sin(turn), 0], [-sin(turn), cos(turn), 0], [0, 0, 1]].map(seen);
      gl.uniformMatrix3fv(uniforms.turn, false, axes.flat());
      gl.depthMask(!part.translucent);
      for (const slab of slabs) {
        tint(1, part.translucent ? 0.09 : 1);
        lift(part.translucent ? -0.5 : 0); // a pin is seen whole, not its bore
        paint(slab.walls);
        paintFace(axes[2][2] > 0 ? slab.front : slab.rear);
        tint(0.4, 0.55);
        lift(1);
        paint(slab.edges, gl.LINES);
      }
    }
  }

  function frame(time) {
    requested = false;
    const running = controls.turning.checked && inSight && !gl.isContextLost();
    if (running && lastTime) angle += SPEED * min(time - lastTime, 200);
    lastTime = running && time;
    draw();
    if (running) redraw();
  }

  function redraw() {
    requested ||= requestAnimationFrame(frame);
  }

  function look(yaw, pitch, zoom = 1) {
    view.yaw += yaw;
    view.pitch = min(max(view.pitch + pitch, -PI / 2), PI / 2);
    view.zoom = min(max(view.zoom * zoom, 0.5), 10);
    redraw();
  }

  function drag(event) {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const other = [...pointers.values()].find((pointer) => pointer !== before);
    const span = (pointer) => hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
    if (other) look(0, 0, span(event) / span(before));
    else look((event.clientX - before.clientX) / 120, (event.clientY - before.clientY) / 120);
    pointers.set(event.pointerId, event);
  }

  function press(event) {
    const change = {
      ArrowLeft: [-0.15, 0],
      ArrowRight: [0.15, 0],
      ArrowUp: [0, -0.15],
      ArrowDown: [0, 0.15],
      "+": [0, 0, 1.25],
      "=": [0, 0, 1.25],
      "-": [0, 0, 0.8],
      Home: [0, 0],
    }[event.key];
    if (!change || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (event.key === "Home") Object.assign(view, HOME);
    look(...change);
  }

  // The mouse wheel scrolls the page until the reader has clicked the train. A touchpad's pinch comes with ctrlKey.
  function scroll(event) {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    look(0, 0, Math.exp(-event.deltaY / (event.deltaMode ? 20 : 500)));
  }

  if (!prepare()) return false;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) controls.turning.checked = false;
  canvas.tabIndex = 0;
  Object.assign(canvas.style, { touchAction: "none", cursor: "grab" });
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  canvas.addEventListener("pointermove", drag);
  for (const end of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("keydown", press);
  canvas.addEventListener("wheel", scroll, { passive: false });
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => prepare() && redraw());
  controls.explode.addEventListener("input", redraw);
  controls.turning.addEventListener("change", redraw);
  new ResizeObserver(redraw).observe(canvas);
  new IntersectionObserver((entries) => {
    inSight = entries.at(-1).isIntersecting;
    redraw();
  }).observe(canvas);
  return replaceScene;
}
