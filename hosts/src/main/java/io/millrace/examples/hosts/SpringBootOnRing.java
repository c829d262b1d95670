package io.millrace.examples.hosts;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Makes Spring Boot's own thread pool a {@link SpringOnRing}. It declares no executor, so Boot
 * still decides whether to make one, and of what kind. An executor on virtual threads has no queue,
 * and is left as it is. So is one that you declare yourself.
 */
@Configuration(proxyBeanMethods = false)
public class SpringBootOnRing {
  private static final String POOL = "applicationTaskExecutor";

  @Bean
  static BeanFactoryPostProcessor ringForBootsPool() {
    return beans -> {
      if (beans.containsBeanDefinition(POOL)
          && beans.isTypeMatch(POOL, ThreadPoolTaskExecutor.class)
          && beans.getBeanDefinition(POOL) instanceof AbstractBeanDefinition pool
          && String.valueOf(pool.getFactoryBeanName()).startsWith("org.springframework.boot.")) {
        pool.setInstanceSupplier(
            () -> beans.getBean(ThreadPoolTaskExecutorBuilder.class).configure(new SpringOnRing()));
      }
    };
  }
}
