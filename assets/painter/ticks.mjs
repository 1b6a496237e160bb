// The ticks of an axis and their text. The canvas and Plotly both take theirs from here.
const RAISED = { "-": "⁻", 0: "⁰", 1: "¹", 2: "²", 3: "³", 4: "⁴", 5: "⁵", 6: "⁶", 7: "⁷", 8: "⁸", 9: "⁹" };
const MOST_TICKS = 12; // beyond this, the step that an axis asks for is not used
const USUAL_TICKS = 7;
const DIGITS = 14; // fewer than a float has, which hides the rounding of 3 × 0.1
const MOST_REMEMBERED = 1000;
const SLACK = 1e-9; // of a step, so that a tick at the very end of an axis counts

/**
 * @typedef {object} Axis in Plotly's terms. The range of a logarithmic axis is in decades.
 * @property {[number, number]} range
 * @property {string} [type]
 * @property {number} [nticks]
 * @property {number} [dtick]
 * @property {number[]} [tickvals]
 * @property {string[]} [ticktext]
 */
/** @typedef {{ value: number, text: string }} Tick */

const grouped = new Intl.NumberFormat("en", { maximumSignificantDigits: DIGITS }).format;

/** A gliding axis writes the same few numbers sixty times a second. @param {(value: number) => string} write */
function remembering(write) {
  const texts = new Map();
  return (value) => {
    if (texts.size > MOST_REMEMBERED) texts.clear();
    if (!texts.has(value)) texts.set(value, write(value));
    return texts.get(value);
  };
}

const plain = remembering((value) => grouped(value).replace("-", "−"));

/** As the text on the page writes it: 2.5×10⁶, or 10⁶. */
const withPower = remembering((value) => {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential(DIGITS - 1).split("e");
  const power = `10${[...String(Number(exponent))].map((sign) => RAISED[sign]).join("")}`;
  return `${plain(Number(mantissa))}×${power}`.replace(/^(−?)1×/, "$1");
});

/** The least of 1, 2 and 5 times a power of ten that is not below this. @param {number} least */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find((factor) => factor * decade >= least * (1 - SLACK));
}

/** @returns {number[]} the multiples of a step from low to high */
function multiples(step, low, high) {
  const first = Math.ceil(low / step - SLACK);
  const count = Math.floor(high / step + SLACK) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(DIGITS)));
}

/** @returns {Tick[]} all in one notation, and no more than fit into `room` letters */
function evenTicks({ nticks = USUAL_TICKS, dtick }, low, high, room) {
  const finest = Math.max(Math.abs(low), Math.abs(high)) * 10 ** (2 - DIGITS);
  let step = (high - low) / dtick <= MOST_TICKS ? dtick : roundStep(Math.max((high - low) / nticks, finest));
  for (;;) {
    const values = multiples(step, low, high);
    const largest = Math.max(0, ...values.map(Math.abs));
    const write = largest >= 1e6 || step < 5e-4 ? withPower : plain;
    const ticks = values.map((value) => ({ value, text: write(value) }));
    const letters = Math.max(0, ...ticks.map(({ text }) => text.length + 1));
    if (ticks.length <= 2 || (letters * (high - low)) / step <= room) return ticks;
    step = roundStep(1.5 * step);
  }
}

/** @returns {Tick[]} at whole decades, at 1, 2 and 5 times them, or evenly, as the axis gets shorter */
function logarithmicTicks(low, high, room) {
  const write = (value) => (value >= 1e-3 && value < 1e4 ? plain(value) : withPower(value));
  const tick = (mantissa, decade) => {
    const value = Number(`${mantissa}e${decade}`);
    return { value, text: write(value) };
  };
  if (high - low > 2) return multiples(Math.ceil((high - low) / 6), low, high).map((decade) => tick(1, decade));
  const ticks = multiples(1, low - 1, high)
    .flatMap((decade) => [1, 2, 5].map((mantissa) => tick(mantissa, decade)))
    .filter(({ value }) => Math.log10(value) >= low - SLACK && Math.log10(value) <= high + SLACK);
  return ticks.length >= 3 ? ticks : evenTicks({ nticks: 5 }, 10 ** low, 10 ** high, room);
}

/**
 * @param {Axis} axis
 * @param {number} [room] how many letters fit side by side along it
 * @returns {Tick[]}
 */
export function ticksOf(axis, room = Infinity) {
  const [low, high] = [Math.min(...axis.range), Math.max(...axis.range)];
  if (!(low < high && Number.isFinite(high - low))) return [];
  if (axis.tickvals) {
    const ticks = axis.tickvals.map((value, index) => ({ value, text: axis.ticktext[index] }));
    return ticks.filter(({ value }) => value >= low && value <= high);
  }
  return axis.type === "log" ? logarithmicTicks(low, high, room) : evenTicks(axis, low, high, room);
}
