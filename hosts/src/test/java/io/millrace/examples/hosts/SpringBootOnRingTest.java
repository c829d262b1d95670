package io.millrace.examples.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.RingQueue;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.core.env.MapPropertySource;
import org.springframework.javapoet.ClassName;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class SpringBootOnRingTest {
  @Test
  void bootsPoolIsOnARingHeedsItsPropertiesAndStopsWithTheContext() throws Exception {
    ThreadPoolExecutor pool;
    try (var context = boot(Map.of("spring.task.execution.pool.queue-capacity", 7))) {
      pool = poolOf(context);
      assertThat(pool.submit(() -> "ran").get()).isEqualTo("ran");
      assertThat(((RingQueue<?>) pool.getQueue()).capacity()).isEqualTo(7);
    }
    assertThat(pool.isShutdown()).isTrue();
  }

  /** A scheduler is a second executor, so Spring has to choose. */
  @Test
  void asyncMethodsRunOnItBesideAScheduler() throws Exception {
    try (var context = boot(Map.of(), Service.class)) {
      assertThat(context.getBean(Service.class).thread().get().getName()).isEqualTo("task-1");
      assertThat(poolOf(context).getQueue()).isInstanceOf(RingQueue.class);
    }
  }

  @Test
  void inForceModeBootsPoolIsOnARingBesideAnotherExecutor() throws Exception {
    try (var context =
        boot(Map.of("spring.task.execution.mode", "force"), Service.class, OtherExecutor.class)) {
      assertThat(context.getBean(Service.class).thread().get().getName()).isEqualTo("task-1");
      assertThat(poolOf(context).getQueue()).isInstanceOf(RingQueue.class);
    }
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void tasksStayOnVirtualThreadsIfThoseAreEnabled() throws Exception {
    try (var context = boot(Map.of("spring.threads.virtual.enabled", true), Service.class)) {
      Thread thread = context.getBean(Service.class).thread().get();
      assertThat(Thread.class.getMethod("isVirtual").invoke(thread)).isEqualTo(true);
    }
  }

  @Test
  void aPoolOfTheApplicationsOwnIsLeftAlone() {
    try (var context = boot(Map.of(), OwnPool.class)) {
      assertThat(poolOf(context).getQueue()).isInstanceOf(LinkedBlockingQueue.class);
    }
  }

  @Test
  void itCanBeProcessedAheadOfTime() {
    try (var context = prepare(Map.of())) {
      InMemoryGeneratedFiles files = new InMemoryGeneratedFiles();
      var generation =
          new DefaultGenerationContext(new NameGenerator(ClassName.get(Service.class)), files);
      new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
      generation.writeGeneratedContent();
      assertThat(files.getGeneratedFiles(GeneratedFiles.Kind.SOURCE).keySet())
          .anyMatch(file -> file.contains("SpringBootOnRing"));
    }
  }

  private static AnnotationConfigApplicationContext boot(
      Map<String, Object> properties, Class<?>... application) {
    AnnotationConfigApplicationContext context = prepare(properties, application);
    context.refresh();
    return context;
  }

  private static AnnotationConfigApplicationContext prepare(
      Map<String, Object> properties, Class<?>... application) {
    AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    context.setAllowBeanDefinitionOverriding(false); // As SpringApplication does.
    context
        .getEnvironment()
        .getPropertySources()
        .addFirst(new MapPropertySource("test", properties));
    List.of(application).forEach(context::register);
    context.register(
        SpringBootOnRing.class,
        TaskExecutionAutoConfiguration.class,
        TaskSchedulingAutoConfiguration.class);
    return context;
  }

  private static ThreadPoolExecutor poolOf(AnnotationConfigApplicationContext context) {
    return context
        .getBean("applicationTaskExecutor", ThreadPoolTaskExecutor.class)
        .getThreadPoolExecutor();
  }

  @EnableAsync
  @EnableScheduling
  static class Service {
    @Async
    CompletableFuture<Thread> thread() {
      return CompletableFuture.completedFuture(Thread.currentThread());
    }
  }

  static class OtherExecutor {
    @Bean
    Executor other() {
      return Runnable::run;
    }
  }

  static class OwnPool {
    @Bean
    ThreadPoolTaskExecutor applicationTaskExecutor() {
      return new ThreadPoolTaskExecutor();
    }
  }
}
