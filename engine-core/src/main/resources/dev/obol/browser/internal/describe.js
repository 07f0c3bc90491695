// An element's role, accessible name and state, as one line of a snapshot.

const MAX_OPTIONS = 60;
const MAX_URL_CHARS = 500;
const MASK = '********';
const TAG_ROLES = new Map(Object.entries({
  button: 'button', summary: 'button', select: 'select', textarea: 'textbox', img: 'image',
  h1: 'heading', h2: 'heading', h3: 'heading', h4: 'heading', h5: 'heading', h6: 'heading',
  iframe: 'iframe', frame: 'iframe', dialog: 'dialog', tr: 'row', pre: 'code', canvas: 'canvas',
  progress: 'progressbar', meter: 'meter', video: 'video', audio: 'audio', svg: 'image',
  output: 'status',
}));
const INPUT_ROLES = new Map(Object.entries({
  button: 'button', submit: 'button', reset: 'button', image: 'button', file: 'button',
  checkbox: 'checkbox', radio: 'radio', range: 'slider', number: 'spinbutton', search: 'searchbox',
}));
const PRESSABLE = new Set([
  'link', 'button', 'checkbox', 'radio', 'switch', 'tab', 'option', 'treeitem', 'menuitem',
  'menuitemcheckbox', 'menuitemradio', 'clickable',
]);
const FIELDS = new Set(['textbox', 'searchbox', 'combobox', 'spinbutton', 'slider', 'select']);
const LEAVES = new Set(['image', 'iframe', 'canvas', 'video', 'audio', 'progressbar', 'meter']);
const GROUPS = new Set(['dialog', 'alertdialog', 'radiogroup', 'listbox', 'menu', 'tablist', 'tree']);
const PROSE = new Set(['heading', 'row', 'code', 'alert', 'status']);
const KNOWN_ROLES = new Set([...PRESSABLE, ...FIELDS, ...LEAVES, ...GROUPS, ...PROSE]);
const ARIA_STATES = [
  ['aria-selected', 'SELECTED'], ['aria-pressed', 'PRESSED'], ['aria-busy', 'BUSY'],
];

// Fields that have held a password stay masked when the page offers to show it.
const secrets = new WeakSet();

function isSecret(field) {
  if (field.type === 'password' || /password/.test(field.getAttribute('autocomplete') ?? '')) {
    secrets.add(field);
  }
  return secrets.has(field);
}

function roleOf(element) {
  const tag = element.localName;
  const declared = element.getAttribute('role')?.trim().toLowerCase().split(/\s+/)[0];
  if (declared === 'img') return 'image';
  if (declared && tag !== 'select' && KNOWN_ROLES.has(declared)) return declared;
  if (tag === 'a' || tag === 'area') return element.hasAttribute('href') ? 'link' : '';
  if (tag === 'input') return element.list ? 'combobox' : INPUT_ROLES.get(element.type) ?? 'textbox';
  if (element.hasAttribute('contenteditable') && element.isContentEditable) return 'textbox';
  if ((declared === 'presentation' || declared === 'none') && !element.matches(':enabled')) return '';
  return TAG_ROLES.get(tag) ?? '';
}

// Returns the text inside an element. For a name, labels and alternative text stand in for it.
function contentOf(element, forName, skipped) {
  let text = '';
  for (const child of childrenOf(element)) {
    if (child.nodeType === TEXT) text += child.data;
    if (!isElement(child) || child === skipped || UNRENDERED.has(child.localName)) continue;
    const { display, visibility } = getComputedStyle(child);
    if (display === 'none' || visibility !== 'visible') continue;
    if (forName && isTrue(child, 'aria-hidden')) continue;
    if (child.matches('select,textarea,[role=group],[role=menu]')) continue;
    const label = forName && (child.getAttribute('aria-label') || child.getAttribute('alt'));
    const inner = label ? ` ${label} ` : contentOf(child, forName, skipped);
    text += display === 'inline' && child.localName !== 'br' ? inner : ` ${inner} `;
  }
  return text;
}

function declaredName(element) {
  const ids = element.getAttribute('aria-labelledby');
  const labels = ids?.trim().split(/\s+/).map((id) => element.getRootNode().getElementById(id));
  const named = labels?.map((label) => label && (label.getAttribute('aria-label') || contentOf(label, true)));
  return tidy(named?.filter(Boolean).join(' ') ?? '') || tidy(element.getAttribute('aria-label') ?? '');
}

function nativeName(element, role) {
  const labels = [...(element.labels ?? [])].map((label) => contentOf(label, true, element));
  if (tidy(labels.join(''))) return labels.join(' ');
  if (element.localName === 'input') {
    if (element.type === 'file') return 'Choose file';
    if (role !== 'button') return '';
    return element.alt || element.value || { submit: 'Submit', reset: 'Reset' }[element.type] || '';
  }
  if (element.hasAttribute('alt')) return element.getAttribute('alt');
  if (element.localName === 'svg') return element.querySelector('title')?.textContent ?? '';
  return PRESSABLE.has(role) || role === 'heading' ? contentOf(element, true) : '';
}

// An icon with no name still needs something to tell it by.
function lastResortName(element, role) {
  if (!PRESSABLE.has(role)) return '';
  const drawn = ['::before', '::after'].map((part) => getComputedStyle(element, part).content);
  const words = drawn.map((content) => /^"([^\ue000-\uf8ff]+)"$/.exec(content)?.[1] ?? '').join('');
  return words || element.querySelector('[title]')?.getAttribute('title') || '';
}

function nameOf(element, role) {
  return (
    declaredName(element) ||
    tidy(nativeName(element, role)) ||
    tidy(element.getAttribute('title') || element.getAttribute('placeholder') || '') ||
    tidy(lastResortName(element, role))
  );
}

function valueOf(element, role) {
  const tag = element.localName;
  if (tag === 'select') return [...element.selectedOptions].map((one) => tidy(one.label)).join(', ');
  if (element.type === 'file') return [...element.files].map((file) => file.name).join(', ');
  if (tag === 'progress' || tag === 'meter') return String(element.value);
  const declared = element.getAttribute('aria-valuetext') ?? element.getAttribute('aria-valuenow');
  if (!FIELDS.has(role)) return declared ?? '';
  const value =
    tag === 'input' || tag === 'textarea' ? element.value : declared ?? tidy(contentOf(element));
  return isSecret(element) && value ? MASK : value;
}

function detailsOf(element, role, name) {
  let details = '';
  const add = (key, value) => value && (details += ` ${key}=${quote(value)}`);
  if (role === 'heading') {
    return ` level=${Number(element.getAttribute('aria-level') ?? element.localName[1]) || 2}`;
  }
  if (PRESSABLE.has(role) && element.matches('[aria-label],[aria-labelledby],:has([aria-hidden],[aria-label])')) {
    const shown = tidy(contentOf(element));
    if (!name.includes(shown)) add('text', shown);
  }
  if (role === 'link') {
    const href = (element.getAttribute('href') ?? '').trim();
    if (!href.startsWith('javascript:')) add('href', shorten(href, MAX_URL_CHARS));
    return details;
  }
  const isInput = element.localName === 'input';
  if (isInput && (element.type === 'file' || (role === 'textbox' && element.type !== 'text'))) {
    add('type', element.type);
  }
  if (!name) add('name', element.getAttribute('name') ?? element.getAttribute('id'));
  add('value', valueOf(element, role));
  const placeholder = tidy(element.getAttribute('placeholder') ?? '');
  if (placeholder !== name) add('placeholder', placeholder);
  if (isInput) ['min', 'max'].forEach((bound) => add(bound, element.getAttribute(bound)));
  const options = [...((isInput ? element.list : element)?.options ?? [])].filter((one) => !one.hidden);
  if (options.length) {
    const labels = options.slice(0, MAX_OPTIONS).map((one) => quote(tidy(one.label) || one.value) + (one.disabled ? '(disabled)' : ''));
    if (options.length > MAX_OPTIONS) labels.push(`${options.length - MAX_OPTIONS} more`);
    details += ` options=[${labels.join(',')}]`;
  }
  return details;
}

function isChecked(element) {
  return element.matches(':checked') || isTrue(element, 'aria-checked');
}

function statesOf(element, role) {
  let states = '';
  const add = (state, holds) => holds && (states += ` [${state}]`);
  add('DISABLED', isDisabled(element));
  const isSummary = element.localName === 'summary';
  const expanded = isSummary ? String(element.parentNode.open) : element.getAttribute('aria-expanded');
  add('EXPANDED', expanded === 'true');
  add('COLLAPSED', expanded === 'false');
  add('CURRENT', (element.getAttribute('aria-current') ?? 'false') !== 'false');
  if (role === 'link') return states;
  add('CHECKED', isChecked(element));
  add('MIXED', element.indeterminate === true || element.getAttribute('aria-checked') === 'mixed');
  ARIA_STATES.forEach(([attribute, state]) => add(state, isTrue(element, attribute)));
  add('REQUIRED', element.required === true || isTrue(element, 'aria-required'));
  add('READONLY', element.readOnly === true || isTrue(element, 'aria-readonly'));
  add('MULTIPLE', element.multiple === true);
  const refused = element.validity?.valid === false && element.matches(':is(:user-invalid)');
  add('INVALID', refused || isTrue(element, 'aria-invalid'));
  return refused ? `${states} error=${quote(element.validationMessage)}` : states;
}

// Returns a line without its reference.
function describe(element, role, name = nameOf(element, role)) {
  const states = role === 'heading' ? '' : statesOf(element, role);
  return `[${role}] ${quote(name)}${detailsOf(element, role, name)}${states}`;
}

// Returns a few words that tell a reader which element is meant.
function mention(element) {
  const role = roleOf(element);
  const name = nameOf(element, role) || tidy(contentOf(element));
  return `@e${refOf(element)} [${role || element.localName}] ${quote(shorten(name, 80))}`;
}
