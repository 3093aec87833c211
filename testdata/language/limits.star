# The limits that can be passed quickly. cmd/vsgen/faults_test.go has the others.
load("//:checks.star", "eq")

def doubled(x, times):
    for _ in range(times):
        x = [x, x]
    return x
---
x = [0] * 1000000000  ### passes the memory limit of 16 MiB
---
x = 1000000000 * "ab"  ### memory limit
---
x = [0]
x *= 1000000000  ### memory limit
---
x = "a"
for _ in range(40):
    x += x  ### memory limit
---
x = [0]
for _ in range(40):
    x.extend(x)  ### memory limit
---
x = list(range(1000000000))  ### memory limit
---
x = ("a" * 100000).join([""] * 100000)  ### memory limit
---
x = getattr("a" * 100000, "replace")("a", "b" * 100000)  ### memory limit
---
x = ("{0}" * 100000).format("b" * 100000)  ### memory limit
---
x = ("%(a)s" * 100000) % {"a": "a" * 100000}  ### memory limit
---
print(sep = "a" * 100000, *([""] * 100000))  ### memory limit
---
x = json.indent("[" + "1," * 100000 + "1]", indent = " " * 100000)  ### memory limit
---
# checks: 1
eq(["%(a)s %(a)r" % {"a": "x"}, "%s" % {"a": 1}, json.indent("[1]", indent = " ")], ['x "x"', '{"a": 1}', "[\n 1\n]"])
---
x = zip(*([[0] * 100000] * 1000))  ### memory limit
---
x = str(doubled(0, 40))  ### memory limit
---
x = "%s" % doubled(0, 40)  ### memory limit
---
x = json.encode(doubled(0, 40))  ### memory limit
---
x = json.decode("[" * 1000000)  ### nesting limit
---
x = 3
for _ in range(40):
    x = x * x  ### passes the limit of 65536 bits
---
x = select({":a": [1]})
for _ in range(40):
    x = x + x  ### memory limit
---
x = []
x.append(x)
variant_sources.defaults(attrs = {"a": x})  ### nesting limit of 50 levels; does it hold itself?
---
variant_sources.defaults(attrs = {"a": doubled(0, 40)})  ### memory limit
---
def again(_):
    variants.when_finalized(again)  ### callbacks pass the depth limit of 200
variants.when_finalized(again)
---
layers = ["l%d" % i for i in range(1001)]
variants.layers(*layers)
variants.roles("p")
for v in range(100):
    variants.variant("v%d" % v, roles = {"p": layers})  ### passes the limit of 100000 compile units
---
layers = ["l"] * 100000
for v in range(100):
    variants.variant("v", roles = {"p": layers})  ### passes the limit of 1000000 entries
---
# A range that only drives a loop takes no memory.
# checks: 1
for i in range(1000000000):
    break
eq(i, 0)
