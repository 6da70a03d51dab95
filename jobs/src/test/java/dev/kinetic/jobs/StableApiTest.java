package dev.kinetic.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

/** Every member that later releases must keep says what it promises. */
class StableApiTest {
  private final Map<String, Boolean> isDocumented = new TreeMap<>();

  @Test
  void everyStableMemberHasItsContract() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : List.of("pipeline/core", "pipeline/spark")) {
      try (Stream<Path> files =
          Files.walk(Path.of(System.getProperty("kinetic.home"), module, "src/main/java"))) {
        files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files =
        compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  files,
                  null,
                  List.of("-proc:none"),
                  null,
                  files.getJavaFileObjectsFromPaths(sources));
      for (CompilationUnitTree unit : task.parse()) {
        for (Tree top : unit.getTypeDecls()) {
          if (top instanceof ClassTree type && isMarked(type.getModifiers(), "Stable")) {
            visit(
                Trees.instance(task),
                new TreePath(new TreePath(unit), type),
                type.getSimpleName().toString());
          }
        }
      }
    }
    assertThat(isDocumented)
        .containsKeys("Models.names()", "ClosedLoop.Step", "Shape.MAX_DIMENSION");
    isDocumented.values().removeIf(documented -> documented);
    assertThat(isDocumented.keySet()).isEmpty();
  }

  private void visit(Trees trees, TreePath path, String name) {
    isDocumented.put(name, trees.getDocComment(path) != null);
    if (!(path.getLeaf() instanceof ClassTree type)) {
      return;
    }
    for (Tree member : type.getMembers()) {
      TreePath inner = new TreePath(path, member);
      if (member instanceof ClassTree nested && isStable(nested.getModifiers(), type)) {
        visit(trees, inner, name + "." + nested.getSimpleName());
      } else if (member instanceof MethodTree method && isStable(method.getModifiers(), type)) {
        visit(trees, inner, name + "." + method.getName() + "(" + method.getParameters() + ")");
      } else if (member instanceof VariableTree field && isStable(field.getModifiers(), type)) {
        visit(trees, inner, name + "." + field.getName());
      }
    }
  }

  /** An overriding method inherits its contract. */
  private static boolean isStable(ModifiersTree modifiers, ClassTree owner) {
    boolean isPublic =
        modifiers.getFlags().contains(Modifier.PUBLIC)
            || (owner.getKind() == Tree.Kind.INTERFACE
                && !modifiers.getFlags().contains(Modifier.PRIVATE));
    return isPublic && !isMarked(modifiers, "Internal") && !isMarked(modifiers, "Override");
  }

  private static boolean isMarked(ModifiersTree modifiers, String annotation) {
    return modifiers.getAnnotations().stream()
        .anyMatch(mark -> mark.getAnnotationType().toString().equals(annotation));
  }
}
