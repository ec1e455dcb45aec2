import { array, type InferOutput, nullable, number, object, string } from 'valibot';

/** A name is one segment of a URL's path. */
export const RELAY_NAME = /^\w[\w.-]{0,99}$/;

/** What a relay tells of a release. The relay builds its answer to this type. */
export const RELAYED_RELEASE = object({
  name: string(),
  repo: string(),
  version: string(),
  tag: string(),
  title: string(),
  published_at: nullable(string()),
  body_markdown: string(),
  body_excerpt: string(),
  url: string(),
  assets: array(
    object({
      name: string(),
      size: number(),
      download_url: string(),
      content_type: nullable(string()),
      updated_at: nullable(string()),
      digest: nullable(string()),
    }),
  ),
});

export type RelayedRelease = InferOutput<typeof RELAYED_RELEASE>;
