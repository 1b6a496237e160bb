// One plot in the dashboard. The canvas paints it while anything moves and until plotly.js has come; then Plotly takes over.
import { PaintedPlot } from "./painted.mjs";
import { CONFIG, downloadPlotly, drawWithPlotly, hasWebGL, startPlotly } from "./plotly.mjs";

const NO_WEBGL = "This browser has no WebGL, which 3-D needs. Turn it on in the browser's settings, or choose another tab above.";

class Plot extends PaintedPlot {
  #turnAtRest = null; // the last one that Plotly has drawn

  /** Hand over now, as an export needs. */
  async rest() {
    if (this.#turnAtRest === this.turn) return; // and a zoom is kept
    await startPlotly();
    this.turn++;
    if (this.figure.layout.scene && !hasWebGL()) return;
    this.placeNames(null);
    await this.#handOver();
  }

  clear() {
    super.clear();
    window.Plotly?.purge(this.element);
  }

  afterGlide() {
    downloadPlotly();
  }

  /** Plotly's work stalls the page, so each part of it waits until nothing moves. */
  async atRest(turn) {
    if (!window.Plotly) {
      await downloadPlotly();
      if (!(await this.stillness(turn))) return;
      await startPlotly();
      if (!(await this.stillness(turn))) return;
    }
    await this.#handOver();
  }

  async cannotPaint(turn) {
    if (this.figure.layout.scene && !hasWebGL()) return this.setSurface("words", NO_WEBGL);
    if (!window.Plotly) this.setSurface("words", "Loading this plot…");
    await startPlotly();
    await new Promise(requestAnimationFrame);
    if (turn !== this.turn) return;
    this.placeNames(null);
    await this.#handOver();
  }

  async #handOver() {
    const { turn } = this;
    await drawWithPlotly(this.element, this.figure);
    if (turn !== this.turn) return;
    this.#turnAtRest = turn;
    this.setSurface("plotly");
  }
}

Object.assign(powerparts, { Plot, plotlyConfig: CONFIG });
