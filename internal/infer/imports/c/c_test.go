package c

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/internal/testenv"
)

var cases = []oracle.Case{
	{Text: "#include \"a.h\"\n  #  include <b/c.h> // d\n%:include\"e\"\n#include MACRO\n", Want: "a.h <b/c.h> e"},
	{Text: "/* c */ # /* d\n */ include /**/ <a//b.h>\nx; #include \"no\"", Want: "<a//b.h>"},
	{Text: "#inc\\\nlude \\\r\n\"a.h\"\r\n// \\\n#include \"no\"\n", Want: "a.h"},
	{Text: "/*\n#include \"no\"\n*/ \"\\\n#include <no>\"\nR\"x(\n)\"\n#include <no>\n)x\";\n#include <yes>", Want: "<yes>"},
	{Text: "int n = 1'000; /*\n#include <no>\n*/ char c = '\"'; \"/*\";\n#error don't\n#include <yes>", Want: "<yes>"},
	{Text: "#pragma once\n#ifndef G\n#define G\n#include \"a\"\n#ifdef X\n#include \"b\"\n#else\n#include \"c\"\n#endif\n#endif", Want: "a b? c?"},
	{Text: "#if !defined(G) // guard\n#define G\n#include \"a\"\n#endif", Want: "a"},
	{Text: "#ifndef G\n#include \"a\"\n#define G\n#endif", Want: "a?"},
	{Text: "#if 0\n#if 1\n#include \"no\"\n#endif\n#elif X\n#include \"a\"\n#elif 1\n#include \"b\"\n#else\n#include \"no\"\n#endif", Want: "a? b?"},
	{Text: "#if 0 /* off */\n#include \"no\"\n#else\n#include \"a\"\n#endif\n#if 0 || X\n#include \"b\"", Want: "a b?"},
	{Text: "#ifndef G\n#define G\n#include \"a\"\n#else\n#include \"b\"\n#endif", Want: "a b?"},
	{Text: "#if 1 + \\\n 1 == 3\n#include \"no\"\n#elifdef X\n#include \"a\"\n#endif\n#embed \"b\"", Want: "a? b"},
	{Text: "#endif\n#else\n#include \"open\n#include \"a\"", Want: "a"},
	{Text: "\uFEFF#include \"a\"", Want: "a"},
	{Text: "\xff\xfe#\x00i\x00m\x00p\x00o\x00r\x00t\x00<\x00a\x00>\x00", Want: "<a>"},
	{Text: "// \xe9\n#include \"\xe9\"", Want: "é"},
	{Text: "\x00#include \"a\"", Want: "it is no text"},
}

func TestCases(t *testing.T) { oracle.Check(t, &Language, "a.c", cases) }
func FuzzScan(f *testing.F)  { oracle.Fuzz(f, &Language, "a.c", cases) }

func TestPositionsCountSplices(t *testing.T) {
	text := "a \\\n b\n#include \\\n\"x\""
	require.Equal(t, strings.Index(text, `"x"`), int(oracle.Scan(&Language, "", text).Imports[0].Offset))
}

func headersOfSystem(t *testing.T) string {
	t.Helper()
	if _, err := os.Stat("/usr/include/stdio.h"); err != nil {
		testenv.Missing(t, "/usr/include", "install the system's headers")
	}
	return "/usr/include"
}

// TestStandardHeadersAreTheCompilers goes by those of C++, which lie in one directory and have no extension.
func TestStandardHeadersAreTheCompilers(t *testing.T) {
	headers, _ := filepath.Glob(headersOfSystem(t) + "/c++/*/[a-z]*")
	require.NotEmpty(t, headers)
	for _, header := range headers {
		if info, err := os.Stat(header); err == nil && !info.IsDir() && filepath.Ext(header) == "" {
			assert.True(t, ofLanguage[filepath.Base(header)], header)
		}
	}
}

// TestAgainstThePreprocessor turns every directive into a pragma. The preprocessor
// then deals with comments, strings and splices, and passes on the real ones.
func TestAgainstThePreprocessor(t *testing.T) {
	compiler := testenv.Tool(t, "c++", "install a C++ compiler")
	directive := regexp.MustCompile(`#([ \t]*(?:/\*.*?\*/[ \t]*)?[a-z_]+)`)
	parsed := map[string][]string{}
	for _, name := range oracle.Sample(t, &Language, headersOfSystem(t), 100) {
		data, err := os.ReadFile(name)
		require.NoError(t, err)
		cmd := exec.Command(compiler, "-E", "-P", "-w", "-undef", "-nostdinc", "-std=c++17", "-x", "c++", "-")
		cmd.Stdin = strings.NewReader(directive.ReplaceAllString(string(data), "#pragma VS $1"))
		if output, err := cmd.Output(); err == nil {
			parsed[name] = includesIn(string(output))
		} else {
			parsed[name] = nil
		}
	}
	oracle.Compare(t, &Language, parsed, true)
}

var pragma = regexp.MustCompile(`(?m)^\s*#pragma VS (?:include|include_next|import|embed)\b *(.*?) *$`)

func includesIn(output string) []string {
	found := []string{}
	for _, match := range pragma.FindAllStringSubmatch(output, -1) {
		if header := regexp.MustCompile(`^(<[^>]+>|"[^"]+)`).FindString(match[1]); header != "" {
			found = append(found, strings.TrimPrefix(header, `"`))
		}
	}
	return found
}
