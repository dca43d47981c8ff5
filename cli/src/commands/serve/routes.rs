//! The routes.

use std::num::{NonZeroU32, NonZeroUsize};
use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware;
use axum::response::{Html, IntoResponse};
use axum::routing::{MethodRouter, get, post};
use clap::ValueEnum;
use jopan::{Error, ImageFormat, Resolution};

use super::answer::{Allowance, Answer};
use super::job::{Job, handle};
use super::problem::Problem;
use super::upload::{Options, Upload};
use super::{Server, cors, gotenberg, observer, openapi, pages};
use crate::commands::info::Summary;
use crate::failure::Failure;
use crate::format::Format;
use crate::options::Quality;
use crate::rendering::{DEFAULT_DPI, Rendering};
use crate::text::{TextFiles, TextFlags};
use crate::{json, options};

const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src blob: data:; connect-src 'self'";

/// A test holds these against `openapi.json`.
pub fn routes() -> Vec<(&'static str, MethodRouter<Arc<Server>>)> {
    let working = |work: fn(Upload, Job) -> Result<Answer, Problem>| {
        post(move |State(server), request| handle(server, request, work))
    };
    let fixed = |media_type: &'static str, text: &'static str| get(([(CONTENT_TYPE, media_type)], text));
    let script = |text| fixed("text/javascript; charset=utf-8", text);
    let description =
        async || ([(CONTENT_TYPE, "application/json")], format!("{:#}\n", openapi::description()));
    vec![
        ("/render", working(render)),
        ("/thumbnail", working(thumbnail)),
        ("/info", working(info)),
        ("/pages", post(pages::stream)),
        ("/forms/libreoffice/convert", post(gotenberg::convert)),
        ("/health", fixed("application/json", "{\"status\":\"up\",\"details\":{}}\n")),
        ("/version", fixed("text/plain; charset=utf-8", env!("CARGO_PKG_VERSION"))),
        ("/metrics", get(metrics)),
        ("/openapi.json", get(description)),
        ("/", get(([(CONTENT_SECURITY_POLICY, PAGE_POLICY)], Html(include_str!("index.html"))))),
        ("/index.js", script(include_str!("index.js"))),
        // A link to the npm package's file, because a crate can only be packed with what is in its own folder.
        ("/viewer.js", script(include_str!("viewer.js"))),
    ]
}

pub fn router(server: Arc<Server>, origins: &[HeaderValue]) -> Router {
    let body_limit = usize::try_from(server.opener.options.limits.file_bytes).unwrap_or(usize::MAX);
    let router = (routes().into_iter())
        .fold(Router::new(), |router, (path, route)| router.route(path, route))
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "not-found", "there is no such route"))
        .method_not_allowed_fallback(async || {
            Problem::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "method-not-allowed",
                "the route takes another method",
            )
        })
        .layer(DefaultBodyLimit::max(body_limit));
    let router = if origins.is_empty() { router } else { router.layer(cors::layer(origins)) };
    router.layer(middleware::from_fn_with_state(server.clone(), observer::observe)).with_state(server)
}

async fn metrics(State(server): State<Arc<Server>>) -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], server.metrics.to_text(&server.workers))
}

fn render(mut upload: Upload, job: Job) -> Result<Answer, Problem> {
    let (file, mut options) = (upload.only_file()?, upload.options);
    let format = take_format(&mut options)?.unwrap_or(Format::Pdf);
    let is_strict = options.flag("strict")?;
    let lone_page = options.take_with("page", |text| {
        text.parse::<NonZeroUsize>().map_err(|cause| Error::InvalidOption(cause.to_string()))?;
        text.parse()
    })?;
    let rendering = Rendering {
        pages: options.take("pages")?.or(lone_page).unwrap_or_default(),
        dpi: options.take_with("dpi", options::dpi)?.unwrap_or(DEFAULT_DPI),
        size: options.take("size")?,
        quality: take_quality(&mut options)?,
        pdf_a: options.flag_or_value("pdf-a")?,
        pdf_ua: options.flag("pdf-ua")?,
        no_tags: options.flag("no-tags")?,
        keep_image_resolution: options.flag("keep-image-resolution")?,
        text: TextFlags {
            headers: options.flag("headers")?,
            words: options.flag("words")?,
            pictures: options.flag("pictures")?,
        },
    };
    options.finish()?;
    rendering.check(format).map_err(misused)?;

    let document = job.open(file)?;
    if format == Format::Pdf {
        return Answer::file(format, rendering.pdf(&document)?).refusing_losses(is_strict);
    }
    if let Some(text_format) = format.text_format() {
        let name = format!("document.{}", format.extension());
        let TextFiles { text, pictures } = rendering.text(&document, text_format, name.as_ref())?;
        let answer = if rendering.text.pictures {
            let pictures = pictures.into_iter().map(|(path, bytes)| (path, (bytes, Vec::new())));
            Answer::archive([(name, text)].into_iter().chain(pictures))?
        } else {
            Answer::file(format, text)
        };
        return answer.refusing_losses(is_strict);
    }
    let allowance = Allowance::default();
    let files = document.map_pages(&rendering.pages, |page| {
        Ok::<_, Problem>((
            format!("page-{}", page.number()),
            allowance.spend(rendering.page(&page, format)?)?,
        ))
    })?;
    Answer::files(format, files)?.refusing_losses(is_strict)
}

fn thumbnail(mut upload: Upload, job: Job) -> Result<Answer, Problem> {
    let (file, mut options) = (upload.only_file()?, upload.options);
    let format = options.take_with("format", |text| {
        let format = Format::from_str(text, true).ok();
        format.and_then(|format| Some((format, format.image_format()?))).ok_or("expected png, jpg or webp")
    })?;
    let (format, image_format) = format.unwrap_or((Format::Png, ImageFormat::Png));
    let size = options.take("size")?.map_or(256, NonZeroU32::get);
    let page = options.take("page")?.map_or(1, NonZeroUsize::get);
    let quality = take_quality(&mut options)?;
    options.finish()?;
    quality.check(format).map_err(misused)?;
    let image = job.open(file)?.page(page)?.to_image(Resolution::Fit(size), quality.apply(image_format))?;
    Ok(Answer::file(format, (image.value, image.warnings)))
}

fn info(mut upload: Upload, job: Job) -> Result<Answer, Problem> {
    let file = upload.only_file()?;
    upload.options.finish()?;
    let summary = Summary::of(&job.open(file)?)?;
    Ok(Answer::json(json::pretty(&summary).map_err(Problem::internal)?, summary.warnings))
}

fn take_format(options: &mut Options) -> Result<Option<Format>, Problem> {
    options.take_with("format", |text| {
        Format::from_str(text, true).or(Err("expected pdf, svg, png, jpg, webp, txt, md or json"))
    })
}

fn take_quality(options: &mut Options) -> Result<Quality, Problem> {
    let percent = |text: &str| text.parse().ok().filter(|quality| (1..=100).contains(quality));
    let quality =
        options.take_with("quality", |text| percent(text).ok_or("expected a number from 1 to 100"))?;
    Ok(Quality { quality })
}

/// Options have no dashes before them here.
fn misused(failure: Failure) -> Problem {
    Problem::invalid_option(failure.message.replace("--", ""))
}
