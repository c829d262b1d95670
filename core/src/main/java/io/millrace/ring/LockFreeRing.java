package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.waiting.Backoff;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ring behind {@code lockFree}. */
final class LockFreeRing<E> extends RingQueue<E> {
  /*
   * Leave nothing half-done that only you can finish
   *
   * ArrayRing claims a sequence and then fills its slot; nobody else can fill it, so a thread that
   * stops in between is in the way. Here the order is reversed. A producer first installs a node
   * that carries both the element and its sequence, and then moves the tail over it. Any producer
   * that finds the node can do that second step in its place. (This is the helping of Michael and
   * Scott's linked queue, on an array.) A consumer reads the node before it moves the head, and
   * nobody waits for it to empty the node: the next lap just installs a new one.
   *
   * Invariants
   *  1. head <= tail <= head + capacity, and both only rise.
   *  2. For each s in [head, tail), the slot of s holds the node with sequence s.
   *  3. A slot's sequence only rises and nodes are never reused, so a CAS that was prepared a lap
   *     ago fails: there is no ABA.
   *
   * Linearization points: an offer's is the CAS, by whichever thread, that moves the tail over its
   * node; a poll's is its CAS of the head. Close flags the tail, so a node installed at a flagged
   * tail is never part of the queue, and its owner withdraws the element.
   *
   * Progress: offer and poll are lock-free. A loop goes round again only because another thread
   * has installed a node or moved a cursor. The exception is a head frozen by Interior, which
   * holds up poll until that removal is done.
   */

  private final Slots<Node<E>> nodes;

  LockFreeRing(int capacity, WaitStrategy wait, long origin) {
    super(Shape.MPMC, capacity, wait, origin);
    this.nodes = new Slots<>(capacity);
  }

  @Override
  boolean tryOffer(E element) {
    for (; ; Backoff.afterLostRace()) {
      long sequence = tail.word();
      if (!tail.mayPass(sequence)) {
        return false;
      }
      Node<E> occupant = nodes.getAcquire(sequence); // Pairs with the CAS that installed it.
      if (occupant == null || occupant.sequence < sequence) {
        Node<E> node = new Node<>(sequence, element);
        if (nodes.compareAndSet(sequence, occupant, node)) {
          return commit(node);
        }
      }
      tail.compareAndSet(sequence, sequence + 1); // A rival's node is in: finish its offer for it.
    }
  }

  private boolean commit(Node<E> node) {
    if (tail.compareAndSet(node.sequence, node.sequence + 1) || tail.position() > node.sequence) {
      return true;
    }
    node.setRelease(null); // Closed first. No reader to pair with: the node is beyond the tail.
    return false;
  }

  @Override
  @Nullable E tryPoll() {
    for (; ; Backoff.afterLostRace()) {
      long sequence = head.word();
      if (!head.mayPass(sequence)) {
        return null;
      }
      Node<E> node = nodeAt(sequence);
      if (head.compareAndSet(sequence, sequence + 1)) {
        E element = node.getAcquire(); // Pairs with the node's CAS, or with replaceAt.
        node.setRelease(null); // Pairs with elementAt, whose caller then sees the head moved.
        return element;
      }
    }
  }

  /** One at a time: a claimed range would be work that no other thread could finish. */
  @Override
  int tryOfferRange(E[] elements, int from) {
    int next = from;
    while (next < elements.length && tryOffer(elements[next])) {
      next++;
    }
    return next - from;
  }

  @Override
  int tryPollRange(List<? super E> sink, int max) {
    for (int count = 0; count < max; count++) {
      E element = tryPoll();
      if (element == null) {
        return count;
      }
      sink.add(element);
    }
    return max;
  }

  @Override
  @Nullable E elementAt(long sequence) {
    return nodeAt(sequence).getAcquire(); // Pairs with the node's CAS, tryPoll or replaceAt.
  }

  @Override
  void replaceAt(long sequence, @Nullable E element) {
    nodeAt(sequence).setRelease(element); // Pairs with elementAt in peek, which sees the freeze.
  }

  /** For a sequence below the tail, whose slot therefore has a node of this lap or a later one. */
  private Node<E> nodeAt(long sequence) {
    return requireNonNull(nodes.getAcquire(sequence)); // Pairs with the CAS that installed it.
  }

  private static final class Node<E> {
    private static final VarHandle ELEMENT =
        VarHandles.field(MethodHandles.lookup(), "element", Object.class);

    final long sequence;

    @SuppressWarnings("unused") // Reached through ELEMENT.
    private @Nullable E element;

    Node(long sequence, E element) {
      this.sequence = sequence;
      this.element = element;
    }

    /** Pairs with {@link #setRelease}, or with the CAS that installed this node. */
    @SuppressWarnings("unchecked")
    @Nullable E getAcquire() {
      return (E) ELEMENT.getAcquire(this);
    }

    /** Pairs with {@link #getAcquire}. */
    void setRelease(@Nullable E value) {
      ELEMENT.setRelease(this, value);
    }
  }
}
