package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs infra/check, which reads the HCL and the providers' typings. Terraform itself is not run. */
class TerraformIT {
    private static final Path CHECK = Peers.HOME.resolve("infra/check");
    private static final Path MODULE = Peers.HOME.resolve("infra/terraform");

    /** A file, a text in it, what replaces that, and what the check must then say. */
    private static final String MISTAKES = """
            bucket.tf    | "aws_s3_bucket_policy"    | "aws_s3_bucket_policies"  | aws_s3_bucket_policies.lake: there is no such type
            bucket.tf    | block_public_acls         | block_public_acl          | there is no argument block_public_acl
            bucket.tf    | sse_algorithm             | # sse_algorithm           | by_default: sse_algorithm is required
            bucket.tf    | noncurrent_days           | days                      | rule.noncurrent_version_expiration: there is no argument days
            bucket.tf    | versioning_configuration  | versioning_configuration = | versioning_configuration is a block, not an argument
            bucket.tf    | enable_key_rotation = true | enable_key_rotation = "yes" | enable_key_rotation takes a boolean
            bucket.tf    | rule.key                  | each.key                  | each.key is not declared
            kafka.tf     | ebs_storage_info          | ebs_storage               | storage_info: there is no block ebs_storage
            kafka.tf     | this.latest_revision      | this.revision             | aws_msk_configuration has no attribute revision
            kafka.tf     | server["kafka"].id        | server["kafka"].group_id  | aws_security_group has no attribute group_id
            kafka.tf     | var.kafka.disk_gib        | var.kafka.disk            | var.kafka has no field disk
            catalog.tf   | var.subnet_ids            | var.subnets               | var.subnets is not declared
            catalog.tf   | aws_kms_key.this          | aws_kms_key.catalog       | aws_kms_key.catalog is not declared
            iam.tf       | oidc[0].issuer            | oidc[0].url               | aws_eks_cluster has no attribute url
            iam.tf       | local.oidc_issuer         | local.issuer              | local.issuer is not declared
            iam.tf       | "bucket"                  | ["bucket"]                | name takes a string
            flink.tf     | var.flink_image           | var.image                 | var.flink_image is unused
            listeners.tf | container_port            | port                      | container.port: container_port is required
            outputs.tf   | ingress[0].hostname       | ingress[0].host           | kubernetes_service_v1 has no attribute host
            providers.tf | kubernetes = {            | kubernetes {              | kubernetes is an argument, not a block
            settings.tf  | kafka_servers             | brokers                   | tarn.toml.tftpl needs kafka_servers
            trino.tf     | etc/access-rules.json     | etc/rules.json            | there is no file ../../trino-catalog/etc/rules.json
            versions.tf  | ~> 6.25                   | ~> 5.0                    | aws must be "~> 6.25"
            """;

    @TempDir
    private Path checkout;

    @BeforeAll
    static void install() throws Exception {
        Peers.npmInstall(CHECK);
    }

    private static Command check(Path module) throws Exception {
        return Command.run("node", CHECK.resolve("check.js").toString(), module.toString());
    }

    private Path copyOfModule() throws Exception {
        Files.createSymbolicLink(checkout.resolve("trino-catalog"), Peers.HOME.resolve("trino-catalog"));
        Path copy = Files.createDirectory(checkout.resolve("infra")).resolve("terraform");
        Command.run("cp", "-R", MODULE.toString(), copy.toString()).text();
        return copy;
    }

    @Test
    void theModuleFitsTheProviders() throws Exception {
        assertThat(check(MODULE).text()).matches("[1-9]\\d+ resources and data sources checked; mistakes: 0\n");
    }

    @Test
    void plantedMistakesAreFound() throws Exception {
        Path copy = copyOfModule();
        List<String> expected = new ArrayList<>();
        for (String line : MISTAKES.lines().toList()) {
            String[] cells = line.split(" +\\| ", -1);
            String text = Files.readString(copy.resolve(cells[0]));
            assertThat(text).contains(cells[1]);
            Files.writeString(copy.resolve(cells[0]), text.replace(cells[1], cells[2]));
            expected.add(cells[3]);
        }
        Command check = check(copy);
        assertThat(check.output()).as(check.errors()).contains(expected);
        assertThat(check.status()).isOne();
    }

    @Test
    void aFileThatDoesNotParseIsNamed() throws Exception {
        Files.writeString(checkout.resolve("open.tf"), "locals {\n");
        Command check = check(checkout);
        assertThat(check.output()).as(check.errors()).startsWith("open.tf does not parse");
        assertThat(check.status()).isOne();
    }
}
