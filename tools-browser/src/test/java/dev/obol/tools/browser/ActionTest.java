package dev.obol.tools.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.tool.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ActionTest extends InBrowser {
  @Test
  void anActionAnswersWithOnlyWhatChanged() {
    show(
        """
        <h1>Cart</h1><p id=n>0 items</p><p id=hint>It is empty</p><button>Idle</button>
        <button onclick="n.textContent='1 item';hint.remove()">Add</button>""");

    assertThat(Agent.bare(agent.click("'Add'")))
        .containsExactly("[text] '1 item'", "- [text] 'It is empty'");
    assertThat(agent.call("click", "selector", "text=idle").json().path("changed").asBoolean())
        .isFalse();
  }

  @Test
  void anActionWaitsForItsTimersAndRequestsButNotForABusyPage() {
    site.on(
        "/slow",
        exchange -> {
          Thread.sleep(600);
          exchange.send(200, "Saved");
        });
    site.on("/poll", exchange -> exchange.send(200, "."));
    show(
        """
        <p id=out></p><span id=clock></span><button>Save</button><script>
        document.querySelector('button').onclick = () => setTimeout(async () => {
          await fetch('/poll');
          const text = await (await fetch('/slow')).text();
          setTimeout(() => out.textContent = text, 150);
        }, 300);
        setInterval(() => { clock.textContent = Date.now(); fetch('/poll') }, 200)</script>""");

    assertThat(agent.click("'Save'")).contains("[text] \"Saved\"");
    assertThat(agent.eval("String(setTimeout)").asString()).contains("setTimeout");
  }

  @Test
  void aClickThatNavigatesAnswersWithTheNewPage() {
    site.on(
        "/next",
        exchange -> {
          Thread.sleep(300);
          exchange.html("<title>Next</title><h1>Arrived</h1>");
        });
    show(
        "<a href=/next>Go</a><button onclick='setTimeout(()=>location=`/next`,100)'>Later</button>");

    ToolResult result = agent.call("click", "ref", agent.ref("'Go'"));
    assertThat(result.json())
        .isEqualTo(
            Agent.json(
                "{'title':'Next','url':'%s','navigated':true,'status':200,'changed':true}",
                site.url("/next")));
    assertThat(Agent.lines(result)).startsWith("Page: \"Next\"").contains("Arrived");

    assertThat(Agent.lines(agent.act("[{'action':'back'}]"))).contains("Later");
    assertThat(agent.click("Later")).contains("Arrived");
    assertThat(agent.act("[{'action':'go_back'},{'action':'forward'},{'action':'reload'}]").text())
        .contains("Next");
  }

  @Test
  void anElementThatCannotBeUsedSaysWhy() {
    show(
        """
        <button onclick='document.title=`Hit`'>Buy</button><button disabled>Off</button><p>Plain</p>
        <div style='position:fixed;inset:0'><button>Agree</button></div>""");

    assertThat(agent.fails("click", "ref", agent.ref("'Buy'")))
        .hasMessageContainingAll("covered by", "Agree");
    assertThat(agent.fails("click", "ref", agent.ref("'Off'"))).hasMessageContaining("disabled");
    assertThat(agent.fails("fill", "ref", agent.ref("Plain"), "text", "x").code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
    assertThat(agent.fails("click")).hasMessageContaining("Neither ref nor selector");
    assertThat(agent.eval("document.title").asString()).isEqualTo("Test");
  }

  @Test
  void aClickFollowsAnElementThatMovesAndLandsOnNothingElse() {
    show(
        """
        <style>button { display: block; height: 40px; width: 200px } #slides { position: relative }</style>
        <div id=zone><button id=banner hidden>Subscribe</button><button id=keep>Keep</button></div>
        <button id=slides>Slides</button><script>
        const clicked = [];
        addEventListener('click', (event) => setTimeout(() => event.defaultPrevented || clicked.push(event.target.id)));
        banner.style.display = 'none';
        zone.onpointerover = () => (banner.style.display = 'block')</script>""");

    agent.call("click", "selector", "#keep");
    agent.eval(
        "void slides.animate({ left: ['0px', '900px'] }, { duration: 400, fill: 'forwards' })");
    agent.call("click", "selector", "#slides");

    assertThat(agent.eval("clicked").toString()).isEqualTo("[\"keep\",\"slides\"]");
  }

  @Test
  void everyKindOfClickReachesThePage() {
    show(
        """
        <body style=margin:0><div id=pad style='width:200px;height:100px'>Pad</div>
        <i onclick='log.push(`i`)'>a</i> <i onclick='log.push(`i`)'>b</i><script>
        const log = []; let down;
        pad.ondblclick = () => log.push('double');
        pad.oncontextmenu = e => { e.preventDefault(); log.push('right') };
        pad.onmouseenter = () => log.push('enter');
        pad.onmousedown = e => down = e.timeStamp;
        pad.onmouseup = e => e.timeStamp - down >= 1200 && log.push('held');
        pad.onclick = e => e.clientX == 7 && log.push(`at 7,${e.clientY}`)</script>""");
    agent.act("[{'action':'hover','x':600,'y':600}]");
    agent.eval("log.length = 0");

    agent.act(
        """
        [{'action':'hover','selector':'#pad'},{'action':'dblclick','selector':'#pad'},
         {'action':'right_click','selector':'#pad'},{'action':'click','x':7,'y':9},
         {'action':'click_and_hold','selector':'#pad','hold_ms':1300},
         {'action':'click_all','selector':'i'}]""");

    assertThat(agent.eval("log"))
        .isEqualTo(Agent.json("['enter','double','right','at 7,9','held','i','i']"));
  }

  @Test
  void fieldsAreTypedInChosenAndTicked() {
    show(
        """
        <form id=f><input name=a value=old onblur='this.title=`left`'><input name=b value=old>
        <select name=c multiple><option value=1>One<option value=2>Two<option>Three</select>
        <select name=d aria-label=Size><option>S<option>L</select><input name=e type=date>
        <label><input name=g type=checkbox style='position:absolute;opacity:0;z-index:-1'><b>Styled</b></label>
        <input name=h type=checkbox checked><label><input name=i type=radio value=1>Card</label>
        <label><input name=i type=radio value=2>Cash</label></form>""");

    agent.act(
        """
        [{'action':'focus','selector':'name=a'},{'action':'press','key':'ctrl+a'},
         {'action':'type','text':'né😀'},{'action':'blur','selector':'name=a'},
         {'action':'clear','selector':'name=b'},{'action':'select','selector':'name=c','values':['One','2']},
         {'action':'fill','selector':'name=d','value':'l'},{'action':'fill','selector':'name=e','text':'2025-01-31'},
         {'action':'check','selector':'name=g'},{'action':'check','selector':'name=g'},
         {'action':'uncheck','selector':'name=h'},{'action':'fill','selector':'name=i','text':'cash'}]""");

    assertThat(agent.eval("[...new FormData(f)].join(' ') + ' ' + f.a.title").asString())
        .isEqualTo("a,né😀 b, c,1 c,2 d,L e,2025-01-31 g,on i,2 left");
    assertThat(agent.fails("fill", "selector", "name=d", "text", "XL").hint())
        .contains("\"S\", \"L\"");
    assertThat(agent.fails("fill", "selector", "name=e", "text", "31 Jan").code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
  }

  @Test
  void dragsScrollsAndResizes() {
    show(
        """
        <meta name=viewport content='width=device-width'>
        <p id=card draggable=true>Card</p><p id=bin ondragover=event.preventDefault() ondrop='this.textContent=`Dropped`'>Bin</p>
        <div id=pane style='height:50px;overflow:auto'><p id=inner style=height:500px>Long</p></div>
        <div style='width:4000px;height:4000px'></div><p id=end>End""");

    assertThat(Agent.lines(agent.act("[{'action':'drag','from':'#card','to':'#bin'}]")))
        .contains("Dropped");
    agent.act(
        """
        [{'action':'scroll','selector':'#inner','y':30},{'action':'scroll_to_point','x':10,'y':20},
         {'action':'scroll_y','pixels':100},{'action':'scroll_x','pixels':50}]""");
    assertThat(agent.eval("[pane.scrollTop, scrollX, scrollY]"))
        .isEqualTo(Agent.json("[30,60,120]"));
    agent.act("[{'action':'scroll_to','selector':'#end'}]");
    assertThat(agent.eval("scrollY").asInt()).isGreaterThan(3000);

    agent.act("[{'action':'set_viewport','width':400,'height':600,'device_scale_factor':2}]");
    assertThat(agent.eval("[innerWidth, innerHeight, devicePixelRatio]"))
        .isEqualTo(Agent.json("[400,600,2]"));
    agent.act("[{'action':'viewport','x':1280,'y':720}]");
    assertThat(agent.eval("[innerWidth, innerHeight, devicePixelRatio]"))
        .isEqualTo(Agent.json("[1280,720,1]"));
  }

  @Test
  void dialogsAreAnsweredAtOnceAndReported() {
    show(
        """
        <script>alert('On load'); onbeforeunload = e => e.preventDefault()</script><p id=out></p>
        <button id=c onclick='out.textContent=confirm(`Delete?`)'>Delete</button>
        <button id=p onclick='out.textContent=prompt(`Name?`)'>Rename</button>""");

    ToolResult declined = agent.call("click", "selector", "#c");
    assertThat(declined.json().path("dialogs"))
        .isEqualTo(Agent.json("[{'type':'confirm','message':'Delete?','accepted':false}]"));
    assertThat(Agent.lines(agent.act("[{'action':'click','selector':'#c'},{'action':'dialog'}]")))
        .contains("\"true\"");
    assertThat(
            Agent.lines(
                agent.act("[{'action':'dialog','text':'Ada'},{'action':'click','selector':'#p'}]")))
        .contains("\"Ada\"");

    agent.act("[{'action':'hover','selector':'#c'},{'action':'dialog'}]");
    assertThat(agent.click("'Delete'")).contains("\"false\"");
    assertThat(show("<p>Left")).contains("Left");
  }

  @Test
  void filesGoUpAndComeDownInsideTheWorkspace() throws IOException {
    Files.writeString(agent.workspace("cv.txt"), "My life");
    site.on(
        "/report",
        exchange ->
            exchange.send(200, "a,b", "Content-Disposition", "attachment; filename=../report.csv"));
    show(
        """
        <input id=f type=file hidden onchange='out.textContent=this.files[0].name'><p id=out></p>
        <button onclick=f.click()>Attach</button><a href=/report>Report</a>""");

    assertThat(
            Agent.lines(
                agent.act(
                    "[{'action':'upload','ref':'%s','files':'cv.txt'}]", agent.ref("Attach"))))
        .contains("cv.txt");
    assertThat(
            agent
                .fails(
                    "act",
                    "steps",
                    Agent.json("[{'action':'upload','selector':'#f','path':'../cv.txt'}]"))
                .code())
        .isEqualTo(ErrorCode.DENIED);

    List<String> saved =
        List.of(
            agent.call("click", "selector", "link=Report").json().at("/downloads/0").asString(),
            agent.call("navigate", "url", site.url("/report")).json().at("/downloads/0").asString(),
            agent
                .act("[{'action':'download','selector':'a'}]")
                .json()
                .at("/steps/0")
                .asString()
                .substring(12));
    assertThat(saved).doesNotHaveDuplicates();
    for (String file : saved) {
      assertThat(Path.of(file)).hasParentRaw(agent.workspace("downloads")).hasContent("a,b");
    }

    agent.act("[{'action':'pdf','path':'page.pdf'}]");
    assertThat(Files.readAllBytes(agent.workspace("page.pdf")))
        .startsWith("%PDF".getBytes(java.nio.charset.StandardCharsets.US_ASCII));
  }

  @Test
  void aFailedStepSaysWhichAndWhatWasDone() {
    show("<input id=a aria-label=Name><input id=b>");
    JsonNode steps =
        Agent.json(
            """
            [{'action':'fill','selector':'#a','text':'Ada'},{'action':'press','text':'Hyper'},
             {'action':'fill','selector':'#b','text':'never'}]""");

    ObolException failure = agent.fails("act", "steps", steps);

    assertThat(failure).hasMessageStartingWith("Step 2 of 3 (press) failed: There is no key Hyper");
    assertThat(failure.details())
        .containsEntry("step", 2)
        .containsEntry("done", List.of("fill #a"));
    assertThat(failure.details().get("changes").toString()).contains("value=\"Ada\"");
    assertThat(agent.eval("b.value").asString()).isEmpty();
    assertThat(agent.fails("act", "steps", Agent.json("[{'action':'clik'}]")).hint())
        .contains("mean click?");
    assertThat(
            agent.fails("act", "steps", Agent.json("[{'action':'drag','selector':'#a'}]")).hint())
        .contains("and to");
  }

  @Test
  void aLinkThatIsAnsweredWithNoPageLeavesTheTabUsable() {
    site.on("/vote", exchange -> exchange.send(204, ""));
    show("<a href=/vote>Vote</a><button onclick=\"this.textContent='Done'\">Next</button>");
    assertThat(agent.call("click", "selector", "a").json().path("title").asString())
        .isEqualTo("Test");
    assertThat(site.requests("/vote")).hasSize(1);
    assertThat(agent.click("'Next'")).contains("Done");
  }

  @Test
  void aScreenshotOfAHiddenInputShowsItsLabel() {
    show("<input id=f type=file hidden><label for=f>Upload</label>");
    assertThat(
            agent
                .call("screenshot", "selector", "#f", "format", "base64")
                .json()
                .path("data")
                .asString())
        .startsWith("iVBOR");
  }

  @Test
  void clicksTakeModifiersAndDragsAndScrollsADistance() {
    show(
        """
  <body style=height:5000px><input type=range style=width:200px><button onmouseup="seen.push(event.button + ' ' + event.shiftKey)">Row</button>
  <script>const seen = []</script>""");

    agent.act(
        """
  [{'action':'click','selector':'button','modifiers':['Shift']},{'action':'middle_click','selector':'button'},
   {'action':'drag','selector':'input','x':150},{'action':'scroll','direction':'down'},{'action':'scroll','direction':'up','amount':100}]""");

    assertThat(agent.eval("[seen, document.querySelector('input').value, scrollY]"))
        .isEqualTo(Agent.json("[['0 true','1 false'],'100',500]"));
  }

  @Test
  void aFaultyStepIsToldWhatItLacks() {
    Function<String, ObolException> failureOf =
        step -> agent.fails("act", "steps", Agent.json("[%s]", step));

    assertThat(failureOf.apply("{'action':'press'}")).hasMessageContaining("press lacks text.");
    assertThat(failureOf.apply("{'action':'back','x':1}"))
        .hasMessageContaining("cannot be given x.");
    assertThat(failureOf.apply("{'action':'scroll','text':'in'}"))
        .hasMessageContaining("not a direction");
    assertThat(failureOf.apply("{'action':'type','text':'${env:PIN}'}").hint())
        .contains("Use fill");
  }
}
