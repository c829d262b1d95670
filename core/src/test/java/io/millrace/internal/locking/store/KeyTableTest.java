package io.millrace.internal.locking.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTableTest {
  @ParameterizedTest
  @ValueSource(ints = {9, 16, 22})
  void theKeysOfAGridMakeShortChains(int shift) {
    KeyTable<Object> table = new KeyTable<>();
    List<KeyBucket<Object>> buckets = new ArrayList<>();
    for (int x = 0; x < 300; x++) {
      for (int y = 0; y < 300; y++) {
        int key = x << shift | y;
        buckets.add(table.add(key, key));
      }
    }
    assertThat(buckets.stream().mapToInt(KeyTableTest::chainLength).max().orElseThrow())
        .isLessThan(8);
  }

  private static int chainLength(KeyBucket<?> bucket) {
    return bucket == null ? 0 : 1 + chainLength(bucket.chain);
  }
}
