// Picks a point in the region of existence, with the pointer or the arrow keys.

const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const STEP = 0.02; // of the chart's width or height

export function setUpPicker(picker, take) {
  const {
    window: [left, right, low, high],
    mark,
    labels,
  } = JSON.parse(picker.dataset.axes);
  let shares;
  const point = () => [left + shares[0] * (right - left), low + shares[1] * (high - low)];

  function moveTo(...wanted) {
    shares = wanted.map((share) => Math.min(Math.max(share, 0), 1));
    Object.assign(picker.querySelector("i").style, { left: `${100 * shares[0]}%`, top: `${100 - 100 * shares[1]}%` });
    picker.querySelector("output").value = point()
      .map((value, axis) => `${labels[axis]}: ${value.toFixed(2)}`)
      .join("; ");
  }

  function follow({ clientX, clientY }) {
    const box = picker.getBoundingClientRect();
    moveTo((clientX - box.left) / box.width, (box.bottom - clientY) / box.height);
  }

  picker.onpointermove = follow;
  picker.onclick = (event) => {
    follow(event);
    take(point());
  };
  picker.onkeydown = (event) => {
    if (event.key === "Enter" || event.key === " ") take(point());
    else if (event.key in STEPS) moveTo(...shares.map((share, axis) => share + STEP * STEPS[event.key][axis]));
    else return;
    event.preventDefault();
  };
  moveTo((mark[0] - left) / (right - left), (mark[1] - low) / (high - low));
}
