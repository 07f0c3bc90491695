package dev.obol.page;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MarkdownTest {
  private static final ReadOptions WHOLE = ReadOptions.defaults().withScope(ReadOptions.Scope.PAGE);

  private static String markdown(String html) {
    return PageReader.readHtml(html, "https://example.com/docs/page", WHOLE).content();
  }

  @Test
  void keepsHeadingsAndEmphasis() {
    assertThat(
            markdown(
                "<h1>A <b>title</b><a href=#t>¶</a></h1><p>One <b> two </b><i></i>three<br>four<p>x<sup>2</sup>"))
        .isEqualTo("# A title\n\nOne **two** three\nfour\n\nx^2");
  }

  @Test
  void nestsListsAndQuotes() {
    assertThat(
            markdown(
                "<ol start=9><li><p>a<ul><li>b<li>c</ul><li>d<pre>e\n f</pre></ol><blockquote><p>g<p>h</blockquote>i"))
        .isEqualTo(
            "9. a\n   - b\n   - c\n10. d\n\n    ```\n    e\n     f\n    ```\n\n> g\n>\n> h\n\ni");
  }

  @Test
  void keepsCodeWithItsLanguageAndWhiteSpace() {
    assertThat(
            markdown(
                "<pre><code class='x language-py'>if a &lt; b:\r\n\t<span>go</span>()\n\n```\n</code></pre><p><code>a`b</code>"))
        .isEqualTo("````py\nif a < b:\n\tgo()\n\n```\n````\n\n`` a`b ``");
  }

  @Test
  void expandsMergedCells() {
    assertThat(
            markdown(
                "<table><caption>T</caption><tr><th colspan=2>A<th>B<tr><td rowspan=2>1<td>x|y<td>-<tr><td>2<td></table>"))
        .isEqualTo("T\n\n| A | A | B |\n| --- | --- | --- |\n| 1 | x\\|y | - |\n| 1 | 2 |  |");
  }

  @Test
  void leavesOutAParagraphOfOneJoiner() {
    assertThat(markdown("<p>a<p>&zwj;<p>b&zwj;c")).isEqualTo("a\n\nb\u200dc");
  }

  @Test
  void joinsEmphasisThatAnEditorSplit() {
    assertThat(markdown("<p><b>Wi</b><b>de</b> <b><i>a</i></b><b><i>b</i>c</b><i>d</i>"))
        .startsWith("**Wide** ***ab*c**");
  }

  @Test
  void keepsTheItemsOfAListInACellApart() {
    assertThat(markdown("<table><tr><th>Sizes<tr><td><ul><li>1 l<li>2 l.<li>3 l</ul></table>"))
        .isEqualTo("| Sizes |\n| --- |\n| 1 l; 2 l. 3 l |");
  }

  @Test
  void readsHeadingsAndTablesThatOnlyRolesDeclare() {
    assertThat(
            markdown(
                """
                <div role=heading aria-level=3>Stock</div><div role=grid>
                <div role=rowgroup><div role=row><span role=columnheader>a</span><span role=columnheader>b</span></div></div>
                <div role=rowgroup><div role=row><span role=gridcell>1</span> <span role=gridcell>2</span></div></div>
                </div>"""))
        .isEqualTo("### Stock\n\n| a | b |\n| --- | --- |\n| 1 | 2 |");
  }

  @Test
  void readsLayoutTablesAsParagraphs() {
    assertThat(
            markdown(
                "<table><td><h1>A</h1><td><table><tr><td>b<td>c<tr><td>d<td>e</table></table>"))
        .isEqualTo("# A\n\n| b | c |\n| --- | --- |\n| d | e |");
  }

  @Test
  void makesLinksAndImagesAbsolute() {
    assertThat(
            markdown(
                "<base href=/v2/><a href='a b?x=1&copy=2#c'>A</a> <a href='javascript:x()'>B</a> <img alt=C src='data:,' data-src=c.png>"))
        .isEqualTo(
            "[A](https://example.com/v2/a%20b?x=1&copy=2#c) B ![C](https://example.com/v2/c.png)");
  }

  @Test
  void writesFormulasAsTex() {
    assertThat(
            markdown(
                "<p><math><mfrac><mi>a</mi><msup><mi>b</mi><mn>2</mn></msup></mfrac></math> and "
                    + "<span class=katex><span class=katex-mathml><math><semantics><mi>x</mi>"
                    + "<annotation encoding=application/x-tex>x_1</annotation></semantics></math></span>"
                    + "<span class=katex-html aria-hidden=true>x1</span></span> and <span class=math>\\(a*b\\)</span>"
                    + "<script type='math/tex; mode=display'>e^x</script>"))
        .isEqualTo("$\\frac{a}{b^2}$ and $x_1$ and $a*b$\n\n$$\ne^x\n$$");
  }

  @Test
  void leavesOutHiddenText() {
    assertThat(
            markdown(
                "<style>.gone, #no { display: none } .tab{display:none} .tab.on{display:block}</style><p>seen<p hidden>1"
                    + "<p style='DISPLAY : none'>2<p class='a gone'>3<p id=no>4<p aria-hidden=true>5<p style='font-size:0'>6"
                    + "<p style='position:absolute;left:-9999px'>7</p><!-- 8 --><template>9</template><noscript>10</noscript>"
                    + "<script>'<p>11'</script><p class='tab on'>too"))
        .isEqualTo("seen\n\ntoo");
  }

  @Test
  void escapesOnlyWhatWouldBeReadAsMarkup() {
    assertThat(markdown("<p># a_b * c *d* &lt;e&gt; [1] [f](g)<p>1. h"))
        .isEqualTo("\\# a_b * c \\*d\\* \\<e> [1] [f\\](g)\n\n1\\. h");
  }

  @Test
  void partsWordsThatOnlyStylesKeptApart() {
    assertThat(
            markdown(
                "<h2>1. A</h2><span>Price</span><span>Sale</span> <span>T</span><span>he</span>"))
        .isEqualTo("## 1. A\n\nPrice Sale The");
  }

  @Test
  void givesTheLinkAroundACardOnce() {
    assertThat(markdown("<a href=/t><h3>Tea</h3><p>Green</p></a>"))
        .isEqualTo("### [Tea](https://example.com/t)\n\nGreen");
  }

  @Test
  void textHasNoMarkupOrUrls() {
    String html =
        "<h2>A</h2><ul><li><a href=/b><b>b*</b></a><li><code>c</code></ul><table><tr><th>d<th>e</table>";
    assertThat(
            PageReader.readHtml(
                    html, "https://example.com/", WHOLE.withFormat(ReadOptions.Format.TEXT))
                .content())
        .isEqualTo("A\n\nb*\nc\n\nd\te");
  }
}
