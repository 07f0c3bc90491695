// Numbers the nodes of one document. The server hands out the numbers, so that they are unique
// across the frames, tabs and documents of a session.

const numbers = new WeakMap();
const nodes = new Map();
let nextRef = 0;
let lastRef = 0;

class Refusal {
  constructor(code, message, hint) {
    this.refusal = { code, message, hint };
  }
}

function refOf(node) {
  let ref = numbers.get(node);
  if (ref === undefined) {
    lastRef = ref = nextRef++;
    numbers.set(node, ref);
    nodes.set(ref, new WeakRef(node));
  }
  return ref;
}

function liveNode(ref) {
  const node = nodes.get(ref)?.deref();
  return node?.isConnected && node.ownerDocument === document ? node : null;
}

function nodeOf(ref) {
  const node = liveNode(ref);
  if (!node) throw new Refusal('stale_ref');
  return node;
}

function elementOf(ref) {
  return elementFor(nodeOf(ref));
}

// The server never heard of the numbers given out in a call that it abandoned, and reuses them.
function resumeRefs(next, lastHeardOf) {
  nextRef = next;
  for (; lastRef > lastHeardOf; lastRef--) {
    const node = nodes.get(lastRef)?.deref();
    if (node) numbers.delete(node);
    nodes.delete(lastRef);
  }
}
