// Runs a caller's expression, statements or function, and returns the outcome as JSON text.
// A function is given the element, if there is one.
async (source, limit, element) => {
  const AsyncFunction = (async () => {}).constructor;
  const parses = (Kind, body) => {
    try {
      return new Kind(body);
    } catch (error) {
      return null;
    }
  };
  const run = () => {
    const expression = `(${source.replace(/[;\s]+$/, '')}\n)`;
    if (parses(Function, `return ${expression}`)) return (0, eval)(expression);
    const awaiting = parses(AsyncFunction, `return ${expression}`);
    if (awaiting) return awaiting();
    // A static block refuses `return` and `await`, as a script does.
    const isScript = parses(Function, `(class { static { ${source}\n} })`);
    return isScript ? (0, eval)(source) : new AsyncFunction(source)();
  };

  // Written by hand, since old libraries give arrays a toJSON that JSON.stringify would call.
  const path = [];
  const fields = (entries) => `{${entries.map(([key, item]) => `${JSON.stringify(String(key))}:${write(item)}`).join()}}`;
  const write = (value) => {
    if (typeof value === 'bigint' || typeof value === 'function' || typeof value === 'symbol') return write(String(value));
    if (value === null || typeof value !== 'object') return JSON.stringify(value ?? null);
    if (value instanceof Node) return write(value.outerHTML ?? value.textContent);
    if (value instanceof Error || value instanceof RegExp || value === value.window) return write(String(value));
    if (path.includes(value)) return '"[circular]"';
    if (path.length >= 100) return '"[too deep]"';
    path.push(value);
    try {
      if (value[Symbol.toStringTag] === 'Map') return fields([...value]);
      if (typeof value[Symbol.iterator] === 'function') return `[${[...value].map((item) => write(item)).join()}]`;
      if (typeof value.toJSON === 'function') return write(value.toJSON());
      return fields(Object.entries(value));
    } finally {
      path.pop();
    }
  };
  try {
    const result = await run();
    const json = write(typeof result === 'function' ? await result(element) : result);
    return json.length > limit ? '{"tooLarge":true}' : `{"result":${json}}`;
  } catch (error) {
    return fields([['thrown', String(error)]]);
  }
}
