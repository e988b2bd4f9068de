package org.finowl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** Lists of numbers in two arrays, so that a hierarchy of any size is a handful of objects. */
final class IntLists {
  private final int[] starts;
  private final int[] items;

  private IntLists(int[] starts, int[] items) {
    this.starts = starts;
    this.items = items;
  }

  static IntLists of(int[]... lists) {
    int[] starts = new int[lists.length + 1];
    for (int i = 0; i < lists.length; i++) {
      starts[i + 1] = starts[i] + lists[i].length;
    }
    return new IntLists(starts, Arrays.stream(lists).flatMapToInt(Arrays::stream).toArray());
  }

  static IntLists read(Reply reply, IntSupplier item) {
    int[] starts = new int[reply.number() + 1];
    int[] items = new int[starts.length];
    int size = 0;
    for (int list = 1; list < starts.length; list++) {
      starts[list] = size + reply.number();
      if (starts[list] > items.length) {
        items = Arrays.copyOf(items, 2 * starts[list]);
      }
      while (size < starts[list]) {
        items[size++] = item.getAsInt();
      }
    }
    return new IntLists(starts, Arrays.copyOf(items, size));
  }

  int size() {
    return starts.length - 1;
  }

  int[] get(int list) {
    return Arrays.copyOfRange(items, starts[list], starts[list + 1]);
  }

  /** For each number below the bound, the lists that hold it. */
  IntLists inverse(int bound) {
    int[] next = new int[bound + 1];
    for (int item : items) {
      next[item + 1]++;
    }
    for (int i = 0; i < bound; i++) {
      next[i + 1] += next[i];
    }
    IntLists inverse = new IntLists(next.clone(), new int[items.length]);
    for (int list = 0; list < size(); list++) {
      for (int i = starts[list]; i < starts[list + 1]; i++) {
        inverse.items[next[items[i]]++] = list;
      }
    }
    return inverse;
  }

  /** For each number, the one list that holds it, or -1. */
  int[] owners() {
    int bound = 0;
    for (int item : items) {
      bound = Math.max(bound, item + 1);
    }
    int[] owners = new int[bound];
    Arrays.fill(owners, -1);
    for (int list = 0; list < size(); list++) {
      for (int i = starts[list]; i < starts[list + 1]; i++) {
        owners[items[i]] = list;
      }
    }
    return owners;
  }

  /** These numbers, and all that they lead to when each list holds the successors of its number. */
  int[] reach(int[] from) {
    Set<Integer> seen = new HashSet<>();
    List<Integer> found = new ArrayList<>();
    IntConsumer visit =
        number -> {
          if (seen.add(number)) {
            found.add(number);
          }
        };
    Arrays.stream(from).forEach(visit);
    for (int next = 0; next < found.size(); next++) {
      int list = found.get(next);
      for (int i = starts[list]; i < starts[list + 1]; i++) {
        visit.accept(items[i]);
      }
    }
    return found.stream().mapToInt(Integer::intValue).toArray();
  }
}
