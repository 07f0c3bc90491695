// The structures of a document's elements. The server scores them, so that one formula serves all.

function structureOf(element) {
  return JSON.stringify({
    tag: element.localName,
    classes: [...element.classList],
    attr_names: element.getAttributeNames(),
    depth: ancestorsOf(element).length,
  });
}

const bodyElements = () => (document.body ? [document.body, ...byCss('*', document.body)] : []);

const structures = () => [...new Set(bodyElements().map(structureOf))];

// Returns the elements whose structures have the best `scores`, in the order of the page among equals.
function bestScored({ scores, limit }) {
  return bodyElements()
    .map((element) => ({ element, score: scores[structureOf(element)] }))
    .filter(({ score }) => score !== undefined)
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ element, score }) => ({ score, ref: refOf(element), html: wholeHtml(element) }));
}
