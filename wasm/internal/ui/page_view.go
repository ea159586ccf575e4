package ui

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/doseslope/doseslope/wasm/internal/view"
)

// FirstPaint is the page's HTML before its module has loaded.
func FirstPaint() string {
	return view.HTML(New(nil, nil).Render(view.NewFrame(nil)))
}

// Render returns the element with the id "page".
func (p *Page) Render(f *view.Frame) g.Node {
	content := p.workspace
	if p.learning {
		content = p.learn.Render
	}
	return h.Div(h.ID("page"), f.Keep("masthead", p.masthead(f)), h.Main(content(f)))
}

func (p *Page) masthead(f *view.Frame) g.Node {
	link := func(id, href, label string, current bool) g.Node {
		return h.A(h.ID(id), h.Href(href), g.If(current, h.Aria("current", "page")), g.Text(label))
	}
	const switchTheme = "Switch between light and dark"
	return h.Header(h.ID("masthead"), h.Class("masthead"),
		h.Span(h.Class("brand"), icon(iconCurve), g.Text("Doseslope")),
		h.Nav(h.Aria("label", "Views"), link("nav-analyse", "#", "Analyse", !p.learning), link("nav-learn", "#learn", "Learn", p.learning)),
		h.Span(h.Class("hint loading"), g.Text("Loading…")),
		h.Span(h.Class("promise"), icon(iconLock), g.Text("Your data never leave this browser")),
		button(f, "theme", "quiet", func() { p.browser.SetDark(!p.browser.Dark()) }, h.Aria("label", switchTheme), h.Title(switchTheme), icon(iconTheme)),
	)
}

// workspace has the question on one side, and on the other the welcome, the data or the answer.
func (p *Page) workspace(f *view.Frame) g.Node {
	hasResults := p.state() != "empty"
	showResults := hasResults && !p.screen.showData
	return h.Div(h.ID("workspace"), h.Class("workspace"), g.If(p.data == nil, h.Data("empty", "")),
		g.If(p.data != nil, h.H1(h.Class("unseen"), g.Text("Analysis"))),
		h.Div(h.ID("side"), h.Class("side stack"), f.Keep("data", p.dataCard(f)), f.Keep("question", p.questionCard(f))),
		h.Div(h.ID("stage"), h.Class("stage stack"),
			p.readingNotice(f),
			g.Iff(p.data == nil, func() g.Node { return p.welcome(f) }),
			g.Iff(hasResults, func() g.Node { return f.Keep("stage-bar", p.stageBar(f)) }),
			g.Iff(p.data != nil && !showResults, func() g.Node { return p.preview(f) }),
			p.results(f, showResults),
		),
	)
}

func (p *Page) stageBar(f *view.Frame) g.Node {
	side := func(id, label string, data bool) g.Node {
		return h.Button(f.Click(id, func() { p.screen.showData = data }), h.Type("button"), pressed(p.screen.showData == data), g.Text(label))
	}
	return h.Div(h.ID("stage-bar"), h.Class("row spread"),
		h.Div(h.Class("segmented"), h.Role("group"), h.Aria("label", "Show"), side("show-answer", "Answer", false), side("show-data", "Data", true)),
		g.Iff(p.answer != nil, func() g.Node { return p.downloads(f) }),
	)
}
