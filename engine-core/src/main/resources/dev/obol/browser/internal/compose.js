// HTML and text with open shadow roots written into their hosts, in the order they are displayed.

const escapeText = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const escapeValue = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

// A form's `children` may be a field of that name.
const elementsIn = (element) => [...element.childNodes].filter((child) => isElement(child));

function isComposed(element) {
  const isInShadow = element.getRootNode() !== document;
  return rootsIn(element).length > 1 || (isInShadow && element.matches('slot,:has(slot)'));
}

// A shadow root's styles would mean something else outside it.
function composedChildren(element) {
  const assigned = element.localName === 'slot' ? element.assignedNodes?.() : null;
  const children = assigned?.length ? assigned : (element.shadowRoot ?? element).childNodes;
  return [...children].filter((child) => child.localName !== 'style' || child.getRootNode() === document);
}

// A script can nest these in ways that a parser would undo, such as a div in a p. KeptNesting.java
// gives them their names back.
const REARRANGED = /^(a|button|caption|col|colgroup|dd|dt|form|h[1-6]|li|p|table|tbody|td|tfoot|th|thead|tr)$/;

function markupOf(node, keepsNesting) {
  if (!isElement(node)) return node.nodeType === TEXT ? escapeText(node.data) : '';
  const isSlot = node.localName === 'slot';
  const isRenamed = keepsNesting && REARRANGED.test(node.localName);
  if (!isSlot && !isRenamed && !node.shadowRoot && !node.firstElementChild) return node.outerHTML;
  const markupOfAll = (nodes) => nodes.map((child) => markupOf(child, keepsNesting)).join('');
  let inner = markupOfAll(composedChildren(node));
  if (isSlot) return inner;
  // What no slot takes is not displayed, but may hold data.
  const unslotted = node.shadowRoot ? elementsIn(node).filter((child) => !child.assignedSlot) : [];
  if (unslotted.length) inner += `<span hidden>${markupOfAll(unslotted)}</span>`;
  const attributes = node.getAttributeNames().map((name) => ` ${name}="${escapeValue(node.getAttribute(name) ?? '')}"`);
  const tag = isRenamed ? `obol-kept-${node.localName}` : node.localName;
  return `<${tag}${attributes.join('')}>${inner}</${tag}>`;
}

const composedHtml = (node) => markupOf(node, false);

function composedText(node) {
  if (!isElement(node)) return node.nodeType === TEXT ? node.data : '';
  return composedChildren(node).map(composedText).join('');
}

const wholeHtml = (element) => (isComposed(element) ? composedHtml(element) : element.outerHTML);
const wholeText = (element) => (isComposed(element) ? composedText(element) : element.textContent);

function html({ limit, keepsNesting }) {
  const doctype = document.doctype ? new XMLSerializer().serializeToString(document.doctype) : '';
  const root = document.documentElement;
  const whole = doctype + (!root ? '' : keepsNesting ? markupOf(root, true) : wholeHtml(root));
  if (whole.length <= limit) return whole;
  throw new Refusal('too_large', `The page has more than ${limit} characters of HTML.`, 'Read a part with browser_query.');
}

// A frame that is hidden has a window of no size, and a tracking pixel one of 1 by 1.
const shownHtml = (options) => (innerWidth > 1 && innerHeight > 1 ? html(options) : null);
