/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  // lib/server does it, at a quicker level.
  compress: false,
  // Next.js would load every page and route as it starts, and a server that only scripts use needs few of them.
  experimental: { preloadEntriesOnStart: false },
  images: { unoptimized: true },
  // The base URL's path is not known at build time, so a page asks for its scripts beside itself.
  assetPrefix: process.env.NODE_ENV === "development" ? undefined : ".",
  allowedDevOrigins: ["127.0.0.1"],
  turbopack: { root: import.meta.dirname },
};

export default config;
