package dev.obol.tools.graph.internal.source;

import static dev.obol.tools.graph.internal.source.SourceRig.answer;
import static dev.obol.tools.graph.internal.source.SourceRig.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.obol.testing.Site;
import java.nio.charset.Charset;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class FeedTest {
  @AutoClose private final SourceRig rig = new SourceRig();
  private final Site site = rig.site;

  private JsonNode read(String feed) {
    site.page("/feed", feed);
    return rig.tool("graph_scrape_rss", "{url:'~/feed'}");
  }

  @Test
  void readsRss() {
    JsonNode result =
        read(
            """

            <?xml version="1.0"?><rss version="0.91" xmlns:m="http://search.yahoo.com/mrss/"><channel>
            <image><title>Logo</title></image><title>News</title><ttl>soon</ttl>
            <item><m:title>Photo</m:title><title>One</title><link>http://A.test/?a=1&copy=2</link><guid>7</guid>
            <pubDate>Mon, 5 March 24 10:15 EST</pubDate><author>jo@a.test (Jo Doe)</author>
            <description>&lt;p>Short&lt;/p></description><content:encoded><![CDATA[<p>A &amp; B</p>]]></content:encoded>
            <category>x</category><dc:subject>y</dc:subject><enclosure url="http://a.test/1.mp3" length="" type="audio/mpeg"/>
            </item></channel></rss>
            """);
    assertThat(result.get("data"))
        .isEqualTo(
            json(
                """
            [{title:'One', link:'http://A.test/?a=1&copy=2', published:'2024-03-05T15:15:00Z', description:'<p>Short</p>', id:'7',
              content:'<p>A &amp; B</p>', authors:['Jo Doe'], categories:['x','y'], enclosures:[{url:'http://a.test/1.mp3', type:'audio/mpeg'}]}]
            """));
    assertThat(result.at("/metadata/feed_title").asString()).isEqualTo("News");
    assertThat(result.at("/metadata/last_updated").asString()).isEqualTo("2024-03-05T15:15:00Z");
  }

  @Test
  void readsAtom() {
    JsonNode result =
        read(
            """
            <a:feed xmlns:a="http://www.w3.org/2005/Atom" xml:base="http://a.test/blog/"><a:author><a:name>Jo</a:name></a:author>
            <a:entry xml:base="2024/"><a:source><a:title>Other</a:title></a:source><a:title type="html">&lt;b>A&lt;/b> &amp;amp; B</a:title>
            <a:link rel="self" href="self"/><a:link type="application/pdf" href="one.pdf"/><a:link href="one"/><a:id>tag:1</a:id>
            <a:published>2024-03-05</a:published><a:updated>2024-03-06T01:00:00+01:00</a:updated>
            <a:content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>1 &lt; 2</p></div></a:content></a:entry></a:feed>
            """);
    assertThat(result.get("data"))
        .isEqualTo(
            json(
                """
            [{title:'A & B', link:'http://a.test/blog/2024/one', published:'2024-03-05T00:00:00Z', updated:'2024-03-06T00:00:00Z',
              description:'1 < 2', id:'tag:1', content:'<p>1 &lt; 2</p>', authors:['Jo'], categories:[]}]
            """));
  }

  @Test
  void readsTheJsonFeedThatAPageAnnounces() {
    site.on(
        "/feed.json",
        exchange ->
            answer(
                exchange,
                "{version:'https://jsonfeed.org/version/1.1', title:'J', authors:[{name:'Jo'}], items:[{id:1, url:'/1', content_text:'Hi', tags:['t']}]}"));
    assertThat(
            read("<html><link rel=alternate type=application/feed+json href=feed.json>")
                .get("data"))
        .isEqualTo(
            rig.parse(
                "[{link:'~/1', description:'Hi', id:'1', content:'Hi', authors:['Jo'], categories:['t']}]"));
    assertThatThrownBy(() -> read("<html><p>Hello"))
        .hasMessageContaining("is not an RSS, Atom or JSON feed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <title>Caf&eacute; &#146;s &nope; R&D</title>                 | /title       | Café ’s &nope; R&D
          <title>List&lt;String&gt; if a < b</title>                    | /title       | List<String> if a < b
          <title>A &amp;amp; B&#1;</title>                              | /title       | A & B
          <TITLE> </TITLE><dc:title>Second</dc:title>                   | /title       | Second
          <description>a<br>b <i>c</description>                        | /description | a<br />b <i>c</i>
          <description mode="base64">SGk=</description>                 | /description | Hi
          <link>http://a.test/<title>Unclosed</title>                   | /title       | Unclosed
          <guid>http://a.test/1</guid>                                  | /link        | http://a.test/1
          <guid isPermaLink="false">http://a.test/1</guid>              | /link        | none
          <author>"Doe, Jo" &lt;jo@a.test></author>                     | /authors/0   | Doe, Jo
          <author>jo@a.test</author>                                    | /authors/0   | jo@a.test
          <pubDate>never</pubDate><dc:date>2024-03-05</dc:date>         | /published   | 2024-03-05T00:00:00Z
          """)
  void mendsFaults(String fields, String pointer, String expected) {
    assertThat(
            read("<rss><channel><item>" + fields + "</item></channel></rss>")
                .at("/data/0" + pointer)
                .asString("none"))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,iso-8859-1,Größe",
    "windows-1252,utf-8,Größe der Bäume für schöne Gärten",
    "UTF-8,utf-16,Größe",
    "UTF-16,utf-8,Größe",
    "UTF-16LE,utf-16,Größe",
    "UTF-32BE,utf-32,Größe",
    "IBM500,cp500,Größe!",
    "Shift_JIS,sjis,日本",
    "KOI8-R,koi8-r,Мир",
    "UTF-8,bogus,Größe"
  })
  void decodesWhateverIsDeclared(String actual, String declared, String title) {
    String feed =
        "<?xml version=\"1.0\" encoding=\""
            + declared
            + "\"?><rss><channel><title>"
            + title
            + "</title></channel></rss>";
    site.on(
        "/feed",
        exchange ->
            exchange.send(200, feed.getBytes(Charset.forName(actual)), "Content-Type", "text/xml"));
    assertThat(rig.tool("graph_scrape_rss", "{url:'~/feed'}").at("/metadata/feed_title").asString())
        .isEqualTo(title);
  }

  @Test
  void expandsOwnEntitiesOnceAndFetchesNone() {
    String feed =
        "<!DOCTYPE rss SYSTEM '%1$s' [<!ENTITY a 'Acme'><!ENTITY b '&a;&a;'><!ENTITY out SYSTEM '%1$s'>]><rss><channel><title>&a; &b; &out;</title></channel></rss>";
    assertThat(read(feed.formatted(site.url("/secret"))).at("/metadata/feed_title").asString())
        .isEqualTo("Acme &a;&a; &out;");
    assertThat(site.requests("/secret")).isEmpty();
  }

  @Test
  void keepsWhatCameOfACutOrDeepFeed() {
    JsonNode cut =
        read("<rss><channel><item><title>1</title><item><title>2</title><description><![CDATA[cu");
    assertThat(cut.get("data").findValuesAsString("title")).containsExactly("1", "2");
    assertThat(cut.at("/metadata/warnings/0").asString()).contains("breaks off");
    assertThat(
            read("<rss><channel><item><title>1</title><description>" + "<b>".repeat(100_000))
                .at("/data/0/title")
                .asString())
        .isEqualTo("1");
  }

  @Property(seed = "1", tries = 30)
  void aFeedCutAnywhereIsStillRead(@ForAll @IntRange(min = 50, max = 170) int length) {
    String feed =
        "<rss><channel><item><title>First &amp; best</title></item><item a='1'><!-- c --><description><![CDATA[<p>x]]>&#8217;</description><pubDate>5 Mar 2024</pubDate></item></channel></rss>";
    try (SourceRig own = new SourceRig()) {
      own.site.page("/feed", feed.substring(0, length));
      assertThat(own.tool("graph_scrape_rss", "{url:'~/feed'}").at("/data/0/title").asString())
          .isEqualTo("First & best");
    }
  }

  @Test
  void picksByDateCategoryAndCount() {
    String item = "<item><title>%s</title><category>%s</category><pubDate>%s</pubDate></item>";
    read(
        "<rss><channel>"
            + item.formatted("new", "Java", Instant.now())
            + item.formatted("old", "java", "2020-01-01")
            + item.formatted("other", "Go", Instant.now())
            + item.formatted("undated", "java", "")
            + "</channel></rss>");
    assertThat(titles("since:'24h'")).isEqualTo("[new, other]");
    assertThat(titles("since:'2019-06-01', categories:['JAVA']")).isEqualTo("[new, old]");
    assertThat(titles("limit:1, categories:'go'")).isEqualTo("[other]");
    assertThatThrownBy(() -> titles("since:'lately'")).hasMessageContaining("not a date or an age");
  }

  @Test
  void listsASitemap() {
    site.page(
        "/sitemap.xml",
        "<urlset><url><loc>http://a.test/</loc><lastmod>2024-03-05</lastmod><priority>0.8</priority></url></urlset>");
    JsonNode result = rig.tool("graph_scrape_sitemap", "{url:'~/', lastmod_after:'2024-01-01'}");
    assertThat(result.get("data"))
        .hasToString("[{\"url\":\"http://a.test/\",\"lastmod\":\"2024-03-05\",\"priority\":0.8}]");
    assertThat(result.at("/metadata/total_urls").asInt()).isOne();
  }

  @AfterProperty
  void close() {
    rig.close();
  }

  private String titles(String arguments) {
    return rig.tool("graph_scrape_rss", "{url:'~/feed', " + arguments + "}")
        .get("data")
        .findValuesAsString("title")
        .toString();
  }

  @Test
  void readsAJsonFeedWithStrayCommas() {
    assertThat(
            read("{\"title\":\"J\",\"items\":[{\"id\":\"1\",\"title\":\"A\",},],}")
                .at("/data/0/title")
                .asString())
        .isEqualTo("A");
  }

  @Test
  void aSitemapThatFailsIsNotTakenForAbsent() {
    site.on("/sitemap.xml", e -> e.send(503, ""));
    assertThatThrownBy(() -> rig.service("sitemap", "{url:'~/'}"))
        .hasMessageContaining("/sitemap.xml answered with HTTP 503");
  }
}
