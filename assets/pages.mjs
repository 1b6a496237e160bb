// Changing the page. Its layout comes with its first frame, so Dash has no request of its own that could be lost.
const HOLDER = "page-holder"; // as in `_web/layout/shell.py`

let wanted = null; // the reply that brought the latest page
let handedOver = null; // the last one whose layout Dash was given
let tasks = [];

/** @returns {string} the question of the view on screen, even where a scene asks its own */
export function viewsQuestion() {
  return [...document.querySelectorAll(".heading h2")].find((each) => !each.closest("[hidden]"))?.textContent ?? "";
}

export function showTheTop() {
  for (const scroller of document.querySelectorAll("html, .stage")) scroller.scrollTo(0, 0);
}

/** React builds the shell, and then each page, in its own time. */
const building = new MutationObserver(proceed);

function proceed() {
  const holder = document.getElementById(HOLDER);
  if (holder && handedOver !== wanted) {
    handedOver = wanted;
    powerparts.plots.clear();
    document.title = wanted.title;
    // Without an id of its own, React would reuse the last page's elements, and with them its typeset formulas.
    const children = structuredClone(wanted.layout);
    children.props.id = `page-${wanted.id}`;
    dash_clientside.set_props(HOLDER, { children });
  }
  if (!holder || (wanted && !document.getElementById(`page-${wanted.id}`))) {
    building.observe(document.body, { childList: true, subtree: true });
    return;
  }
  building.disconnect();
  if (wanted && document.body.dataset.page !== wanted.page) {
    document.body.dataset.page = wanted.page;
    showTheTop();
  }
  for (const task of tasks.splice(0)) task();
}

/**
 * Do something once the page of a reply is on screen, and after whatever was asked for before.
 * @param {{ id?: number, page?: string, title?: string, layout?: object }} reply
 * @param {() => void} task
 */
function onItsPage(reply, task) {
  if (reply.layout && reply.page !== wanted?.page) [wanted, tasks] = [reply, []];
  tasks.push(task);
  proceed();
}

powerparts.onItsPage = onItsPage;
