/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  // lib/server does it, at a quicker level.
  compress: false,
  images: { unoptimized: true },
  // The base URL's path is not known at build time, so a page asks for its scripts beside itself.
  assetPrefix: process.env.NODE_ENV === "development" ? undefined : ".",
  allowedDevOrigins: ["127.0.0.1"],
  turbopack: { root: import.meta.dirname },
};

export default config;
