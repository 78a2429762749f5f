package org.dosetrim.internal.learner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A product of shapes, each of another axis. */
record Term(List<Shape> shapes) implements Serializable {
  static final Term ONE = new Term(List.of());

  /** The bins are by axis. A shape whose axis has none is left out. */
  double[] values(char[][] bins, int rows) {
    double[] values = new double[rows];
    Arrays.fill(values, 1);
    for (Shape shape : shapes) {
      char[] own = bins[shape.axis()];
      double[] table = shape.table();
      for (int row = 0; own != null && row < rows; row++) {
        values[row] *= table[own[row]];
      }
    }
    return values;
  }

  boolean has(int axis) {
    return shapes.stream().anyMatch(shape -> shape.axis() == axis);
  }

  int[] axes() {
    return shapes.stream().mapToInt(Shape::axis).toArray();
  }

  Set<Integer> axisSet() {
    return shapes.stream().map(Shape::axis).collect(Collectors.toSet());
  }

  Shape shape(int axis) {
    return shapes.stream().filter(shape -> shape.axis() == axis).findAny().orElseThrow();
  }

  Term without(int axis) {
    return new Term(shapes.stream().filter(shape -> shape.axis() != axis).toList());
  }

  Term times(Shape shape) {
    List<Shape> more = new ArrayList<>(shapes);
    more.add(shape);
    return new Term(more);
  }

  Term times(double factor) {
    return without(shapes.get(0).axis()).times(shapes.get(0).times(factor));
  }

  double freedom() {
    return shapes.stream().mapToDouble(Shape::freedom).sum() + (shapes.size() > 1 ? 1 : 0);
  }

  /** Its parameters, with one more for each factor of e in what the search chose from. */
  double cost() {
    return freedom() + choices();
  }

  double choices() {
    return shapes.stream().mapToDouble(Shape::choices).sum();
  }
}
