package c

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/model/value"
)

func attr(name string, words ...string) value.Entry {
	return value.Entry{Key: name, Value: value.Strings(words...)}
}

// truthAfter returns that of an include which follows some lines.
func truthAfter(lines, file string, target imports.Target) imports.Truth {
	return oracle.Truths(&Language, oracle.Scan(&Language, file, lines+"\n#include <x>"), imports.File{Path: file}, target)["x"]
}

var conditions = map[imports.Truth][]string{
	imports.True: {
		"#ifdef __linux__", "#ifndef _WIN32", "#if defined __linux__ && !defined(__APPLE__) // c", "#if TWO * 3 == 6 && 0x10 >> TWO == 04",
		"#if X || ONE", "#if GONE ? X : ONE", "#if -1 < 0", "#ifdef _WIN32\n#elifdef __x86_64__", "#if GONE\n#elifndef GONE", "#ifdef EMPTY",
		"#if __has_include(<a>) || 1", "#if ONE \\\n /* and\n */ && TWO", "#ifdef CALL",
	},
	imports.False: {
		"#ifdef _WIN32", "#if _MSC_VER > 1900", "#if X && defined(_WIN32)", "#if ONE\n#else", "#ifdef __aarch64__", "#if GONE", "#if X\n#if 0",
		"#if X\n#elif ONE\n#elif Y", "#ifdef __ANDROID__", "#if 0 && F(1, (2))",
	},
	imports.Unknown: {
		"#ifdef X", "#if X\n#else", "#if __has_include(<a>)", "#if !__has_include(<a>)", "#if CALL(1)", "#if EMPTY", "#if 1 / 0", "#if", "#if (1",
		"#if -1 > 0u", "#ifndef ONE\n#define ONE", "#if 1 2", "#if 1.5", "#if NAME", "#undef ONE\n#ifdef ONE", "#pragma once\n#include <y>\n#define _WIN32\n#ifdef _WIN32", "#ifdef PICKED",
		"#if " + strings.Repeat("(", 1000) + "0" + strings.Repeat(")", 1000), "#if " + strings.Repeat("!", 1000) + "0",
		strings.Repeat("#if 1\n", imports.MaxNesting) + "#if 0",
	},
}

func TestConditions(t *testing.T) {
	picked := value.Select{Branches: value.Dict{{Key: ":a", Value: value.Strings("PICKED")}}}
	target := oracle.On("linux", "x86_64", attr("defines", "ONE", "EMPTY=", "NAME=X", "GONE"), value.Entry{Key: "local_defines", Value: picked},
		attr("copts", "-D TWO=2", "'-DCALL(a)=a'", "-U", "GONE"))
	for want, all := range conditions {
		for _, lines := range all {
			assert.Equal(t, want, truthAfter(lines, "a.c", target), lines)
		}
	}
}

func TestAHeaderKnowsOnlyWhatItsUsersGet(t *testing.T) {
	target := oracle.On("linux", "", attr("defines", "A"), attr("local_defines", "B"), attr("copts", "-DC"))
	for macro, want := range map[string]imports.Truth{"A": imports.True, "B": imports.Unknown, "C": imports.Unknown, "_WIN32": imports.False} {
		assert.Equal(t, want, truthAfter("#ifdef "+macro, "a.h", target), macro)
	}
}

func TestSystems(t *testing.T) {
	for _, c := range []struct {
		system, test string
		want         imports.Truth
	}{
		{"android", "defined(__linux__) && defined(__ANDROID__)", imports.True},
		{"osx", "defined(__APPLE__)", imports.True},
		{"ios", "TARGET_OS_IPHONE", imports.Unknown},
		{"windows", "defined(_MSC_VER)", imports.Unknown},
		{"linux", "defined(__x86_64__)", imports.Unknown},
		{"", "defined(_WIN32)", imports.Unknown},
		{"plan9", "defined(_WIN32)", imports.Unknown},
	} {
		assert.Equal(t, c.want, truthAfter("#if "+c.test, "a.c", oracle.On(c.system, "")), c)
	}
}

// FuzzCondition requires that to know more macros never turns a true condition false, or a false one true.
func FuzzCondition(f *testing.F) {
	for _, all := range conditions {
		for _, lines := range all {
			f.Add(lines)
		}
	}
	informed := oracle.On("linux", "x86_64", attr("defines", "ONE", "TWO=2", "X=0", "Y=7u"))
	f.Fuzz(func(t *testing.T, lines string) {
		little, more := truthAfter(lines, "a.c", imports.Target{}), truthAfter(lines, "a.c", informed)
		assert.True(t, little == imports.Unknown || more == imports.Unknown || little == more)
	})
}
