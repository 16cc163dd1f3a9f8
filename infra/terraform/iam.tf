locals {
  # For each service account, the keys that it may read, and those that it may also write, and whether it may delete these.
  # Ingest talks only to Kafka, and has no role.
  bucket_access = {
    # Before it makes a folder, S3A checks that no parent is a file.
    flink   = { read = ["warehouse/*", "flink", "flink/*"], write = ["warehouse/*", "flink/*"], delete = true }
    migrate = { read = ["warehouse/*/metadata/*"], write = ["warehouse/*/metadata/*"], delete = true }
    # A view is a metadata file, which Trino writes.
    trino = { read = ["warehouse/*"], write = ["warehouse/*.metadata.json"], delete = false }
    # It reads the files of metrics itself, and logs through Trino.
    gateway = { read = concat(["warehouse/*/metadata/*"], formatlist("warehouse/telemetry/%s/*", local.metric_tables)), write = [], delete = false }
  }

  metric_tables = ["samples", "rollup_*", "series", "metadata", "exemplars"]

  oidc_url    = data.aws_eks_cluster.this.identity[0].oidc[0].issuer
  oidc_issuer = trimprefix(local.oidc_url, "https://")
}

data "aws_iam_openid_connect_provider" "cluster" {
  url = local.oidc_url
}

data "aws_iam_policy_document" "trust" {
  for_each = local.bucket_access

  statement {
    actions = ["sts:AssumeRoleWithWebIdentity"]

    principals {
      type        = "Federated"
      identifiers = [data.aws_iam_openid_connect_provider.cluster.arn]
    }

    condition {
      test     = "StringEquals"
      variable = "${local.oidc_issuer}:sub"
      values   = ["system:serviceaccount:${var.name}:${each.key}"]
    }

    condition {
      test     = "StringEquals"
      variable = "${local.oidc_issuer}:aud"
      values   = ["sts.amazonaws.com"]
    }
  }
}

data "aws_iam_policy_document" "bucket_access" {
  for_each = local.bucket_access

  # With no prefix: S3 answers 403 for a missing object unless the caller may list the bucket.
  statement {
    actions   = ["s3:ListBucket"]
    resources = [aws_s3_bucket.lake.arn]
  }

  statement {
    actions   = ["s3:GetObject"]
    resources = formatlist("${aws_s3_bucket.lake.arn}/%s", each.value.read)
  }

  dynamic "statement" {
    for_each = each.value.write

    content {
      actions   = compact(["s3:PutObject", "s3:AbortMultipartUpload", each.value.delete ? "s3:DeleteObject" : ""])
      resources = ["${aws_s3_bucket.lake.arn}/${statement.value}"]
    }
  }

  statement {
    actions   = compact(["kms:Decrypt", length(each.value.write) > 0 ? "kms:GenerateDataKey" : ""])
    resources = [aws_kms_key.this.arn]

    condition {
      test     = "StringEquals"
      variable = "kms:ViaService"
      values   = ["s3.${var.region}.amazonaws.com"]
    }
  }
}

resource "aws_iam_role" "this" {
  for_each           = local.bucket_access
  name_prefix        = "${var.name}-${each.key}-"
  assume_role_policy = data.aws_iam_policy_document.trust[each.key].json
}

resource "aws_iam_role_policy" "bucket_access" {
  for_each = local.bucket_access
  name     = "bucket"
  role     = aws_iam_role.this[each.key].id
  policy   = data.aws_iam_policy_document.bucket_access[each.key].json
}
