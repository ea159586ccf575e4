// Brings the document into line with the HTML that Go renders.
import { Idiomorph } from "idiomorph";

/**
 * Makes the element that has the same id match the HTML, if there is one. It leaves alone
 * the parts that Go marks as unchanged, the insides of charts, and whether a fold is open.
 * @param {string} html
 */
export function morph(html) {
  const holder = document.createElement("template");
  holder.innerHTML = html;
  const next = /** @type {Element} */ (holder.content.firstElementChild);
  const shown = document.getElementById(next.id);
  if (!shown) return;
  Idiomorph.morph(shown, next, { callbacks: { beforeNodeMorphed, beforeAttributeUpdated: (name) => name !== "open" } });
}

/**
 * @param {Node} shown
 * @param {Node} next
 * @returns {boolean} whether Idiomorph has yet to do it
 */
function beforeNodeMorphed(shown, next) {
  if (isSettled(shown, next)) return false;
  if (!(shown instanceof HTMLElement && next instanceof HTMLElement)) return true;
  if (shown instanceof HTMLSelectElement && next instanceof HTMLSelectElement) {
    morphMenu(shown, next);
    return false;
  }
  if (!("chart" in next.dataset)) return !("keep" in next.dataset);
  shown.className = next.className;
  shown.setAttribute("aria-label", next.getAttribute("aria-label") ?? "");
  return false;
}

/**
 * The browser compares two trees far more quickly than Idiomorph does. A control is never settled, as its
 * value may differ from its attributes.
 * @param {Node} shown
 * @param {Node} next
 */
function isSettled(shown, next) {
  const controls = "input, select, textarea";
  if (!shown.isEqualNode(next)) return false;
  return !(next instanceof Element && (next.matches(controls) || next.querySelector(controls)));
}

/**
 * Option by option, a menu of two thousand columns would take seconds.
 * @param {HTMLSelectElement} shown
 * @param {HTMLSelectElement} next
 */
function morphMenu(shown, next) {
  for (const name of shown.getAttributeNames()) if (!next.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of next.attributes)
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  const chosen = next.selectedIndex;
  if (entries(shown) !== entries(next)) shown.innerHTML = next.innerHTML;
  if (shown.selectedIndex !== chosen) shown.selectedIndex = chosen;
}

/** @param {HTMLSelectElement} menu */
function entries(menu) {
  return menu.innerHTML.replaceAll('" selected="">', '">');
}
