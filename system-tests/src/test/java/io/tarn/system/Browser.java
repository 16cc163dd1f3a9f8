package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** A headless Chromium, in India's time zone. Pages redraw by themselves, so each action and check is tried until it holds. */
final class Browser implements AutoCloseable {
    private static final Path SCREENSHOTS = Peers.HOME.resolve("system-tests/target/screenshots");

    private final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Peers.program("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Peers.program("chromedriver")))
                        .build(),
                options);
        driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Asia/Kolkata"));
        driver.executeCdpCommand("Emulation.setLocaleOverride", Map.of("locale", "en-US"));
    }

    void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 1200, "deviceScaleFactor", 1, "mobile", false));
    }

    void open(String url) {
        driver.get(url);
    }

    void reload() {
        driver.navigate().refresh();
    }

    void back() {
        driver.navigate().back();
    }

    /** Decoded. */
    String query() {
        return URI.create(driver.getCurrentUrl()).getQuery();
    }

    Object evaluate(String expression) {
        return driver.executeScript("return " + expression);
    }

    /** Of the elements that are shown, with a space for any white space. */
    List<String> texts(String selector) {
        return ((List<?>) driver.executeScript(
                        "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText)",
                        selector))
                .stream()
                        .map(text -> text.toString().strip().replaceAll("\\s+", " "))
                        .toList();
    }

    void shows(String selector, String... texts) {
        until(() -> assertThat(texts(selector)).as(selector).containsExactly(texts));
    }

    void mentions(String selector, String... parts) {
        until(() -> assertThat(String.join("\n", texts(selector))).as(selector).contains(parts));
    }

    void has(String selector) {
        until(() -> assertThat(texts(selector)).as(selector).isNotEmpty());
    }

    void click(String selector) {
        act(selector, WebElement::click);
    }

    void type(String selector, CharSequence... keys) {
        act(selector, element -> element.sendKeys(keys));
    }

    /** To whatever has the focus. */
    void press(CharSequence... keys) {
        for (CharSequence key : keys) {
            driver.switchTo().activeElement().sendKeys(key);
        }
    }

    private void act(String selector, Consumer<WebElement> action) {
        until(() -> action.accept(driver.findElement(By.cssSelector(selector))));
    }

    void until(ThrowingRunnable check) {
        try {
            await().atMost(Duration.ofMinutes(2))
                    .pollDelay(Duration.ZERO)
                    .ignoreExceptionsInstanceOf(WebDriverException.class)
                    .untilAsserted(check);
        } catch (RuntimeException e) {
            throw new AssertionError(e.getMessage() + "\nThe page " + query() + " says " + texts("body"), e);
        }
    }

    /** Since the last call: exceptions, and breaches of the content security policy. */
    List<String> faults() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(SCREENSHOTS).resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
