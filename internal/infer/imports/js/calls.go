package js

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest/npm"
)

// This file finds the modules that are named in calls other than import and require.

const quotedName = `\s*["'` + "`" + `]([^"'$\n` + "`" + `]+)["'` + "`" + `]\s*`

var (
	mockCall = regexp.MustCompile(`^\s*\.\s*(\w+)\s*(?:<[^()]*>)?\(` + quotedName + `[,)]`)
	urlCall  = regexp.MustCompile(`^\s*\(` + quotedName + `,\s*import\.meta\.url\b`)

	// A mock may stand for a module that is not there. The actual one must be.
	mocks   = imports.SetOf("doMock doUnmock dontMock mock setMock unmock unstable_mockModule")
	actuals = imports.SetOf("createMockFromModule importActual importMock requireActual requireMock")
)

// ahead returns the groups of a match at the cursor, and where the last one's quote is.
func (s *scanner) ahead(call *regexp.Regexp) (groups []string, at int) {
	const longest = 500
	rest := s.Rest()
	rest = rest[:min(len(rest), longest)]
	places := call.FindStringSubmatchIndex(rest)
	for i := 2; i < len(places); i += 2 {
		groups, at = append(groups, rest[places[i]:places[i+1]]), s.At+places[i]-1
	}
	return groups, at
}

// mock reads a call of a method of Vitest's vi, or of jest.
func (s *scanner) mock() {
	switch groups, at := s.ahead(mockCall); {
	case groups == nil:
	case mocks[groups[0]]:
		s.add(groups[1], at, imports.Conditional)
	case actuals[groups[0]]:
		s.add(groups[1], at, s.kindOfCall())
	}
}

// url reads new URL("./job.js", import.meta.url). But for a worker's, that may be any file or directory.
func (s *scanner) url() {
	groups, at := s.ahead(urlCall)
	if groups == nil || !slices.Contains(npm.Extensions, path.Ext(groups[0])) || strings.Contains(groups[0], ":") || groups[0][0] == '/' {
		return
	}
	name, kind := groups[0], s.kindOfCall()
	if !isRelative(name) {
		name = "./" + name
	}
	if s.brackets == nil || !strings.HasSuffix(s.brackets.after, "Worker") {
		kind |= imports.System
	}
	s.add(name, at, kind)
}

func (s *scanner) kindOfCall() imports.Kind {
	if s.isGuarded() {
		return imports.Conditional
	}
	return 0
}
