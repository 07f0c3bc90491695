// Selectors, and the conditions that elements can be asked to meet.

const cssString = (text) => `"${CSS.escape(text)}"`;
const unquoted = (text) => /^(["'])(.*)\1$/s.exec(text)?.[2];
const textOf = (element) => tidy(element.shadowRoot ? contentOf(element) : element.innerText ?? element.textContent);

// Splits a selector list at its commas, and each selector at its descendant combinators.
function stepsOf(css) {
  const list = [['']];
  let depth = 0;
  for (const [token] of css.trim().matchAll(/\\[\da-f]{1,6}\s?|\\.|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\s*[>+~,]\s*|\s+|./gis)) {
    const steps = list[list.length - 1];
    depth += Number(token === '(' || token === '[') - Number(token === ')' || token === ']');
    if (depth === 0 && token.trim() === ',') list.push(['']);
    else if (depth === 0 && token.trim() === '') steps.push('');
    else steps[steps.length - 1] += token;
  }
  return list;
}

// As `matches`, but a descendant combinator may also lead from a host into its shadow root.
function matchesAcrossHosts(element, steps) {
  return steps.some((_, first) => {
    if (!element.matches(steps.slice(first).join(' '))) return false;
    if (first === 0) return true;
    let outer = element.getRootNode().host;
    while (outer && !matchesAcrossHosts(outer, steps.slice(0, first))) outer = parentOf(outer);
    return Boolean(outer);
  });
}

function byCss(css, scope) {
  const [own, ...shadows] = rootsIn(scope);
  const found = [...own.querySelectorAll(css)];
  if (!shadows.length) return found;
  const list = stepsOf(css);
  const lastSteps = list.map((steps) => steps[steps.length - 1]).join();
  const inner = shadows.flatMap((root) => [...root.querySelectorAll(lastSteps)]);
  return found.concat(inner.filter((element) => list.some((steps) => matchesAcrossHosts(element, steps))));
}

function byXpath(path, scope) {
  const found = document.evaluate(path, scope, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
  const elements = new Set();
  for (let i = 0; i < found.snapshotLength; i++) {
    const node = found.snapshotItem(i);
    elements.add(isElement(node) ? node : node.ownerElement ?? node.parentElement);
  }
  return [...elements].filter(Boolean);
}

// The innermost elements that have the text: all of it if it is quoted, or else in any letter case.
function byText(wanted, scope) {
  const exact = unquoted(wanted);
  const part = tidy(exact ?? wanted).toLowerCase();
  const words = (element) => tidy(element.matches('input[type=submit],input[type=button]') ? element.value : element.textContent);
  const holders = byCss(':not(script,style,noscript,head,head *,html)', scope).filter((element) =>
    exact === undefined ? words(element).toLowerCase().includes(part) : words(element) === exact,
  );
  const parents = new Set(holders.map(parentOf));
  const innermost = holders.filter((element) => !parents.has(element));
  const rank = (element) => (words(element).length === part.length ? 0 : 1);
  return innermost.sort((a, b) => rank(a) - rank(b));
}

const links = (scope, test) => byCss('a', scope).filter((link) => test(textOf(link)));
const STRATEGIES = new Map(Object.entries({
  css: byCss,
  xpath: byXpath,
  text: byText,
  id: (id, scope) => byCss(`[id=${cssString(id)}]`, scope),
  name: (name, scope) => byCss(`[name=${cssString(name)}]`, scope),
  tag: (tag, scope) => byCss(CSS.escape(tag), scope),
  class: (name, scope) => byCss(`.${CSS.escape(name)}`, scope),
  testid: (id, scope) => byCss(`[data-testid=${cssString(id)}]`, scope),
  link: (text, scope) => links(scope, (shown) => shown === text),
  partial_link: (text, scope) => links(scope, (shown) => shown.includes(text)),
}));

function select(selector, scope) {
  const ref = /^@e(\d+)$/.exec(selector);
  if (ref) return liveNode(Number(ref[1])) ? [elementOf(Number(ref[1]))] : [];
  try {
    const [, prefix, rest] = /^(\w+)=(.+)$/s.exec(selector) ?? [];
    if (STRATEGIES.has(prefix)) return STRATEGIES.get(prefix)(rest, scope);
    if (/^\(*\.{0,2}\//.test(selector)) return byXpath(selector, scope);
    const [, css, , text] = /^(.*):has-text\((["'])(.*)\2\)$/s.exec(selector) ?? [];
    if (css === undefined) return byCss(selector, scope);
    return byCss(css || '*', scope).filter((one) => textOf(one).toLowerCase().includes(text.toLowerCase()));
  } catch (error) {
    throw new Refusal(
      'invalid_argument',
      `The selector ${quote(shorten(selector, 200))} is not valid.`,
      `Write CSS, or start it with one of ${[...STRATEGIES.keys()].join('=, ')}=.`,
    );
  }
}

function matchesText(value, { text, mode, ignore_case: ignoreCase }) {
  if (value === null || value === undefined) return false;
  const literal = text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const edge = '[\\p{L}\\p{N}_]';
  const source = { exact: `^${literal}$`, partial: literal, word: `(?<!${edge})${literal}(?!${edge})`, regex: text }[mode];
  try {
    return new RegExp(source, `${ignoreCase ? 'i' : ''}${mode === 'word' ? 'u' : ''}`).test(String(value));
  } catch (error) {
    throw new Refusal('invalid_argument', `${error.message}.`, 'Write a JavaScript regular expression.');
  }
}

const CONDITIONS = {
  displayed: isDisplayed,
  enabled: (element) => !isDisabled(element),
  selected: (element) => isChecked(element.control ?? element) || isTrue(element, 'aria-selected'),
  clickable: (element) => isDisplayed(element) && !isDisabled(element),
  class: (element, { name }) => element.classList.contains(name),
  tag: (element, { name }) => element.localName === name.toLowerCase(),
  text: (element, { match }) => matchesText(textOf(element), match),
  attribute: (element, { name, match }) => matchesText(element.getAttribute(name), match),
  property: (element, { name, match }) => matchesText(element[name], match),
  css: (element, { name, match }) => matchesText(getComputedStyle(element).getPropertyValue(name), match),
};

function meets(element, conditions) {
  return conditions.every((condition) => CONDITIONS[condition.kind](element, condition) !== condition.negated);
}

function find({ selector, scope, conditions, limit }) {
  const found = [];
  for (const element of select(selector, scope ? elementOf(scope) : document)) {
    if (meets(element, conditions) && found.push(refOf(element)) >= limit) break;
  }
  return found;
}
