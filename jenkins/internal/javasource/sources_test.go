package javasource

import (
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/jenkins/internal/xstream"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const baseSource = `package a;
public abstract class Base<T extends Comparable<T>> {
    protected String inherited;
    T variable;
    public enum Mode { @Deprecated OLD("}") { void f() {} }, NEW; private int notStored; }
}`

const stepSource = `package b;
import a.Base;
import java.util.*;
/** class Comment { int inComment; } */
@Symbol({"step", "x"})
public final class Step extends Base<String> implements Serializable {
    private static final String CONSTANT = "class X { int inText; }";
    @Deprecated(since = "2") private transient boolean gone;
    // private int commentedOut;
    private final List<? extends Item> items = new ArrayList<>() {{ int inInitializer; }};
    private Set<Integer> columns;
    private Mode mode;
    double low, high;
    @XStreamAlias("words") String[] renamed;
    Step(int parameter) { int local = '{'; }
    abstract <T> T method(T parameter) throws Exception;
    static class Item { long size; }
}`

func TestClasses(t *testing.T) {
	sources := ft.Must(Open(fstest.MapFS{
		"core/src/main/java/a/Base.java":   {Data: []byte(baseSource)},
		"plugin/src/main/java/b/Step.java": {Data: []byte(stepSource)},
		"plugin/src/test/java/b/Test.java": {Data: []byte("package b; class Test {}")},
	}))(t)

	for name, want := range map[string]*xstream.Class{
		"b.Step": {
			Supertypes: []string{"a.Base"},
			Fields: map[string]string{
				"inherited": "text",
				"variable":  "unknown",
				"items":     "list of b.Step$Item",
				"columns":   "set of integer",
				"mode":      "a.Base$Mode",
				"low":       "decimal",
				"high":      "decimal",
				"words":     "list of text",
			},
		},
		"b.Step$Item":    {Fields: map[string]string{"size": "integer"}},
		"a.Base":         {Abstract: true, Fields: map[string]string{"inherited": "text", "variable": "unknown"}},
		"a.Base$Mode":    {Constants: []string{"OLD", "NEW"}},
		"b.Step$Missing": nil,
		"b.Test":         nil,
	} {
		if diff := cmp.Diff(want, sources.Class(name)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
	ft.OK(t, sources.Err())
}
