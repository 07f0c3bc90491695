// One pass over the rendered page, which gives a line to each control and each run of text.

const MAX_LINES = 100000;
const MAX_DEPTH = 1000;
const LONGEST_LABEL = 200;
const SEPARATORS = /^[\s|·•,.;:]*$/;
const CELLS = 'td,th,[role=cell],[role=gridcell],[role=columnheader],[role=rowheader]';
const STRUCTURE = 'table,h1,h2,h3,h4,h5,h6,ul,ol,dl,pre,form';
const CONTROLS = 'a[href],button,input,select,textarea,iframe,[role],[onclick],[tabindex]';

class Outline {
  lines = []; // Each is {node, role, text}.
  floating = []; // Each is {element, role, fixed, start, end}: what may lie over the page.
  run = '';
  runStart = null;
  runRole = 'text';

  add(node, role, text) {
    if (this.lines.length < MAX_LINES) this.lines.push({ node, role, text });
  }

  // A run that is all of its block's content stands for the block, which outlives its text nodes.
  endRun(block) {
    if (this.runStart) {
      const isCode = this.runRole === 'code';
      let text = isCode ? this.run.replace(/^\n+/, '').trimEnd() : tidy(this.run);
      if (this.runRole === 'row') text = text.replace(block ? /^\| ?/ : /^[| ]+|[| ]+$/g, '');
      if (text && (block || !SEPARATORS.test(text))) {
        this.add(block ?? this.runStart, this.runRole, `[${this.runRole}] ${quote(text)}`);
      }
    }
    this.run = '';
    this.runStart = null;
  }

  // `around` is {role, muted, flat, pointer, visible}: what the ancestors decide for their content.
  visit(element, around, depth) {
    if (UNRENDERED.has(element.localName) || depth > MAX_DEPTH) return;
    const style = getComputedStyle(element);
    const { display } = style;
    if (display === 'none') return;
    const inline = display === 'inline' || display === 'contents';
    if (!inline && isCollapsed(element, style)) return;

    const visible = style.visibility === 'visible';
    const pointer = style.cursor === 'pointer';
    let inside = around;
    if (visible !== around.visible || pointer !== around.pointer) {
      inside = { ...around, visible, pointer };
    }
    let role = visible ? roleOf(element) : '';
    if (visible && !role && isClickable(element, pointer && !around.pointer, around)) role = 'clickable';
    if (role === 'code' && element.localName !== 'pre') role = '';

    const position = inline ? 'static' : style.position;
    const floats = position === 'fixed' || position === 'absolute' || role.endsWith('dialog');
    const isBlock = !inline && !display.startsWith('inline');
    const breaks = (isBlock && !around.flat) || floats || (role !== '' && !isDecoration(element, role));
    if (breaks) this.endRun();
    else if (around.role === 'row' && element.matches(CELLS)) this.run += ' | ';
    else if (element.localName === 'br') this.run += '\n';
    else if (!inline) this.run += ' ';

    const start = this.lines.length;
    if (role) inside = this.enter(element, role, inside, pointer && !around.pointer);
    else if (visible && element.localName === 'label') inside = this.enterLabel(element, inside);
    if (inside) this.visitChildren(element, inside, depth + 1);

    if (breaks) this.endRun(this.lines.length === start ? element : undefined);
    else if (!inline) this.run += ' ';
    if (floats && visible) {
      const fixed = position === 'fixed';
      this.floating.push({ element, role, fixed, start, end: this.lines.length });
    }
  }

  visitChildren(element, inside, depth) {
    const children = childrenOf(element);
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (isElement(child)) {
        this.visit(child, inside, depth);
      } else if (child.nodeType === TEXT && inside.visible && !inside.muted) {
        this.run += child.data;
        if (!this.runStart && /\S/.test(child.data)) {
          this.runStart = child;
          this.runRole = inside.role;
        }
      }
    }
  }

  // Writes the element's own line, and returns what holds inside it, or null to stay out.
  enter(element, role, around, looksClickable) {
    if (role === 'row') {
      const flat = !element.querySelector(STRUCTURE);
      return flat ? { ...around, role, flat } : around;
    }
    if (role !== 'heading' && PROSE.has(role)) return { ...around, role, flat: role === 'code' };
    if (role === 'clickable' && isContainer(element)) {
      const name = declaredName(element) || shorten(tidy(contentOf(element, true)), 40);
      this.add(element, role, describe(element, role, name));
      return around;
    }
    const name = nameOf(element, role);
    if (role === 'image') {
      const pressable = !around.muted && isClickable(element, looksClickable, around);
      if (pressable || (name && !around.muted)) {
        this.endRun();
        this.add(element, role, describe(element, pressable ? 'clickable' : role, name));
      }
      return element.localName === 'svg' ? around : null;
    }
    if (name || (role !== 'heading' && !GROUPS.has(role)) || role.endsWith('dialog')) {
      this.add(element, role, describe(element, role, name));
    }
    if (GROUPS.has(role)) return { ...around, role: 'text', muted: false, flat: false };
    const isSealed = LEAVES.has(role) || element.matches('input,select,textarea');
    return isSealed ? null : { ...around, muted: true };
  }

  // A label's words are its control's name. It stands for a control that is hidden behind it.
  enterLabel(label, around) {
    const { control } = label;
    if (!control) return around;
    if (control.checkVisibility?.({ visibilityProperty: true }) ?? isDisplayed(control)) {
      return declaredName(control) ? around : { ...around, muted: true };
    }
    if (!['checkbox', 'radio', 'file'].includes(control.type)) return around;
    this.endRun();
    this.add(label, roleOf(control), describe(control, roleOf(control)));
    return { ...around, muted: true };
  }
}

function isCollapsed(element, style) {
  if (style.contentVisibility === 'hidden') return true;
  if (style.overflowY === 'visible' || element.clientHeight > 0 || element.matches('html,body,input')) {
    return false;
  }
  // Something positioned may still show outside it.
  return ![...element.querySelectorAll('*')].some((inner) => getComputedStyle(inner).position === 'fixed');
}

function isDecoration(element, role) {
  return role === 'image' && !element.getAttribute('alt');
}

function isClickable(element, looksClickable, around) {
  const hasHandler =
    element.onclick || element.getAttribute('draggable') === 'true' || element.ondblclick;
  if (!looksClickable && !hasHandler && !(element.getAttribute('tabindex') === '0')) return false;
  if (element.matches('html,body') || (element.localName === 'label' && element.control)) return false;
  // React gives its root a handler that does nothing.
  if (!looksClickable && !element.hasAttribute('onclick') && isContainer(element)) {
    return element.getAttribute('draggable') === 'true';
  }
  return !around.muted || element.hasAttribute('onclick');
}

function isContainer(element) {
  return element.textContent.length > LONGEST_LABEL || element.querySelector(CONTROLS) !== null;
}

function outlineOf(roots) {
  const outline = new Outline();
  for (const root of roots) {
    const around = { role: 'text', muted: false, flat: false, pointer: false, visible: true };
    outline.visit(root, around, 0);
    outline.endRun();
  }
  return outline;
}
