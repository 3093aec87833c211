package merge

import (
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
)

// isKeep recognizes "# keep" and "# keep: why", exactly as Gazelle does.
func isKeep(c build.Comment) bool {
	text := strings.TrimSpace(strings.TrimPrefix(c.Token, "#"))
	return text == "keep" || strings.HasPrefix(text, "keep:")
}

// isText tells a comment from the empty one that stands for a blank line.
func isText(c build.Comment) bool { return c.Token != "" }

// isDirective recognizes a comment of Gazelle's, which is about the file wherever it stands.
func isDirective(c build.Comment) bool {
	return strings.HasPrefix(strings.TrimSpace(strings.TrimPrefix(c.Token, "#")), "gazelle:")
}

// detachHeading makes a statement of its own of a licence that stands directly
// on top of the first one, so that it stays at the top whatever happens to that.
func detachHeading(file *build.File) {
	if len(file.Stmt) == 0 {
		return
	}
	first := file.Stmt[0].Comment()
	end := slices.IndexFunc(first.Before, func(c build.Comment) bool { return marker.Is(c.Token) })
	if end < 0 {
		end = len(first.Before)
	}
	heading := first.Before[:end]
	isLegal := func(c build.Comment) bool {
		text := strings.ToLower(c.Token)
		return strings.Contains(text, "copyright") || strings.Contains(text, "spdx-") || strings.Contains(text, "licensed under")
	}
	if slices.ContainsFunc(heading, isLegal) && !slices.ContainsFunc(heading, isKeep) {
		first.Before = first.Before[end:]
		file.Stmt = slices.Insert(file.Stmt, 0, build.Expr(&build.CommentBlock{Start: heading[0].Start, Comments: build.Comments{After: heading}}))
	}
}

func hasKeep(c *build.Comments) bool {
	return slices.ContainsFunc(c.Before, isKeep) || slices.ContainsFunc(c.Suffix, isKeep)
}

func isKept(e build.Expr) bool { return hasKeep(e.Comment()) }

// eachComments visits the comments of e and of all that is in it.
func eachComments(e build.Expr, visit func(*build.Comments)) {
	build.Walk(e, func(node build.Expr, _ []build.Expr) {
		visit(node.Comment())
		if end := endOf(node); end != nil {
			visit(&end.Comments)
		}
	})
}

// endOf returns the closing bracket of e, which holds the comments just above it.
func endOf(e build.Expr) *build.End {
	switch e := e.(type) {
	case *build.ListExpr:
		return &e.End
	case *build.DictExpr:
		return &e.End
	case *build.CallExpr:
		return &e.End
	case *build.ParenExpr:
		return &e.End
	case *build.TupleExpr:
		return &e.End
	case *build.SetExpr:
		return &e.End
	case *build.Comprehension:
		return &e.End
	}
	return nil
}

// findComment returns the first comment on or in e that passes test.
func findComment(e build.Expr, test func(build.Comment) bool) (found build.Comment, ok bool) {
	eachComments(e, func(c *build.Comments) {
		for _, comment := range slices.Concat(c.Before, c.Suffix) {
			if !ok && test(comment) {
				found, ok = comment, true
			}
		}
	})
	return found, ok
}

// holdsKeep reports whether e, or something in it, is marked "# keep". A mark
// that stands alone above a closing bracket is on nothing.
func holdsKeep(e build.Expr) (found bool) {
	build.Walk(e, func(node build.Expr, _ []build.Expr) { found = found || isKept(node) })
	return found
}

// commentOut returns nothing if e has no comments. Otherwise it returns e
// itself, comments and all, as comment lines: that way a comment outlives what
// it is about without sliding onto something else.
func commentOut(e build.Expr) []build.Comment {
	if _, ok := findComment(e, isText); !ok {
		return nil
	}
	lines := strings.Split(build.FormatString(&build.ListExpr{List: []build.Expr{e}, ForceMultiLine: true}), "\n")
	var comments []build.Comment
	for _, line := range lines[1 : len(lines)-1] {
		line = strings.TrimPrefix(strings.TrimRight(line, "\r"), "    ")
		switch {
		case strings.TrimSpace(line) == "":
		case strings.HasPrefix(line, "#"):
			comments = append(comments, build.Comment{Token: line})
		default:
			comments = append(comments, build.Comment{Token: "# " + line})
		}
	}
	return comments
}

// moveComments gives the comments around from to to, which takes its place.
func moveComments(from, to build.Expr) {
	source, target := from.Comment(), to.Comment()
	target.Before, target.Suffix = slices.Concat(source.Before, target.Before), slices.Concat(target.Suffix, source.Suffix)
	source.Before, source.Suffix = nil, nil
}

// verbatim returns a node that prints e as it stands in the file.
func (r *ruleMerger) verbatim(e build.Expr) build.Expr {
	start, end := e.Span()
	r.copied = append(r.copied, [2]int{start.Byte, end.Byte})
	return &build.LiteralExpr{Comments: *e.Comment(), Token: string(r.textOf(e))}
}

// dropCopiedComments removes the comments that the parser hung on a neighbour
// of the node that they stand in, when that node is printed verbatim.
func (r *ruleMerger) dropCopiedComments(e build.Expr) {
	copied := func(c build.Comment) bool {
		return slices.ContainsFunc(r.copied, func(span [2]int) bool { return span[0] < c.Start.Byte && c.Start.Byte < span[1] })
	}
	eachComments(e, func(c *build.Comments) {
		if len(c.Before)+len(c.Suffix) > 0 {
			c.Before, c.Suffix = slices.DeleteFunc(slices.Clone(c.Before), copied), slices.DeleteFunc(slices.Clone(c.Suffix), copied)
		}
	})
}
