package org.partita.elimination.internal.incomplete;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.partita.elimination.internal.incomplete.IncompleteElimination.Delivery;
import org.partita.elimination.internal.tables.LogTable;

/**
 * The tables and messages that wait for one variable, with their variables numbered from 0 in the
 * order of elimination. Alike places of a model then look the same, whatever their own numbers.
 */
final class Neighbourhood {
  private final SiteNetwork network;
  private final int[] seenAt;
  private final int[] localOf;
  private int[] variables = new int[64];
  private int[] signature = new int[256];
  private int count;
  private int mentions;
  private @Nullable Delivery inbox;

  Neighbourhood(SiteNetwork network) {
    this.network = network;
    this.seenAt = new int[network.variables()];
    this.localOf = new int[network.variables()];
    Arrays.fill(seenAt, -1);
  }

  /** Moves on to a variable. Every other method describes that variable. */
  void gather(int variable, @Nullable Delivery deliveries) {
    inbox = deliveries;
    count = 0;
    mentions = 0;
    note(variable, variable);
    int end = network.firstSlot(network.firstTable(variable + 1));
    for (int slot = network.firstSlot(network.firstTable(variable)); slot < end; slot++) {
      note(network.variableAt(slot), variable);
    }
    for (Delivery delivery = inbox; delivery != null; delivery = delivery.next()) {
      for (int i = 0; i < delivery.message().variables().length; i++) {
        note(delivery.variable(i), variable);
      }
    }
    Arrays.sort(variables, 0, count);
    for (int local = 0; local < count; local++) {
      localOf[variables[local]] = local;
    }
  }

  private void note(int variable, int owner) {
    mentions++;
    if (seenAt[variable] != owner) {
      seenAt[variable] = owner;
      variables = count < variables.length ? variables : Arrays.copyOf(variables, 2 * count);
      variables[count++] = variable;
    }
  }

  int variable(int local) {
    return variables[local];
  }

  /** Numbers that are equal only for equal neighbourhoods. The next call overwrites them. */
  IntBuffer signature(Basis[] bases) {
    if (signature.length < 4 * mentions) {
      signature = new int[8 * mentions];
    }
    int length = 0;
    signature[length++] = count;
    for (int local = 0; local < count; local++) {
      signature[length++] = bases[variables[local]].id();
    }
    // Each table and message starts with a negative number, which is odd for a table.
    for (int t = network.firstTable(variables[0]); t < network.firstTable(variables[0] + 1); t++) {
      signature[length++] = -1 - 2 * network.kind(t);
      for (int slot = network.firstSlot(t) + 1; slot < network.firstSlot(t + 1); slot++) {
        signature[length++] = localOf[network.variableAt(slot)];
      }
    }
    for (Delivery delivery = inbox; delivery != null; delivery = delivery.next()) {
      signature[length++] = -2 - 2 * delivery.message().content().number();
      for (int i = 1; i < delivery.message().variables().length; i++) {
        signature[length++] = localOf[delivery.variable(i)];
      }
    }
    return IntBuffer.wrap(signature, 0, length);
  }

  Basis[] bases(Basis[] all) {
    Basis[] bases = new Basis[count];
    Arrays.setAll(bases, local -> all[variables[local]]);
    return bases;
  }

  List<LogTable> tables() {
    List<LogTable> tables = new ArrayList<>();
    for (int t = network.firstTable(variables[0]); t < network.firstTable(variables[0] + 1); t++) {
      int first = network.firstSlot(t);
      int[] scope = new int[network.firstSlot(t + 1) - first];
      Arrays.setAll(scope, i -> localOf[network.variableAt(first + i)]);
      tables.add(new LogTable(scope, network.logs(network.kind(t))));
    }
    return tables;
  }

  List<BucketMerger.Part> messages() {
    List<BucketMerger.Part> parts = new ArrayList<>();
    for (Delivery delivery = inbox; delivery != null; delivery = delivery.next()) {
      int[] locals = new int[delivery.message().variables().length];
      for (int i = 0; i < locals.length; i++) {
        locals[i] = localOf[delivery.variable(i)];
      }
      parts.add(new BucketMerger.Part(delivery.message().content().terms(), locals));
    }
    return parts;
  }
}
