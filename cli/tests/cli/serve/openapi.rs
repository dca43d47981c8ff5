//! The description is held against what the server takes and gives. The client does the same with every reply.

use std::collections::BTreeSet;

use serde_json::Value;

use super::GOTENBERG;
use super::client::{Reply, Server, finish};
use crate::sandbox::pages;

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn resolved<'a>(api: &'a Value, value: &'a Value) -> &'a Value {
    value["$ref"].as_str().map_or(value, |path| api.pointer(&path[1..]).unwrap())
}

/// As much of JSON Schema as the description uses, except that an object may have no property beyond those listed.
#[track_caller]
fn assert_fits(api: &Value, schema: &Value, value: &Value) {
    let schema = resolved(api, schema);
    let has_type = match (schema["type"].as_str(), value) {
        (None, _) | (Some("string"), Value::String(_)) | (Some("boolean"), Value::Bool(_)) => true,
        (Some("number"), Value::Number(_)) | (Some("array"), Value::Array(_)) => true,
        (Some("object"), Value::Object(_)) => true,
        (Some("integer"), _) if value.is_u64() => true,
        _ => value.is_null() && schema["nullable"] == true,
    };
    assert!(has_type && schema["enum"].as_array().is_none_or(|all| all.contains(value)), "{value}: {schema}");
    value.as_array().into_iter().flatten().for_each(|item| assert_fits(api, &schema["items"], item));
    if schema["properties"].is_object() {
        let names = |object| BTreeSet::from_iter(entries(object).map(|(name, _)| name));
        assert_eq!(names(value), names(&schema["properties"]));
        entries(value).for_each(|(name, inner)| assert_fits(api, &schema["properties"][name], inner));
    }
}

#[track_caller]
pub fn assert_described(api: &Value, method: &str, target: &str, reply: &Reply) {
    let path = &api["paths"][target.split('?').next().unwrap()];
    let operation = &path[method.to_lowercase()];
    if operation.is_null() {
        return assert_eq!(reply.status(), if path.is_null() { 404 } else { 405 }, "{method} {target}");
    }
    let response = resolved(api, &operation["responses"][reply.status().to_string()]);
    let media_type = reply.header("content-type").split(';').next().unwrap();
    let content = response["content"].get(media_type);
    let schema = &content.unwrap_or_else(|| panic!("{target}: {} {media_type}", reply.status()))["schema"];
    for (name, _) in entries(&response["headers"]) {
        assert_ne!(reply.header(&name.to_lowercase()), "", "{target} lacks {name}");
    }
    match media_type {
        "application/json" => assert_fits(api, schema, &reply.json()),
        "application/x-ndjson" => assert_fits(api, schema, &reply.json_lines()[0]),
        _ => {}
    }
}

/// The values that the description lists or shows for an option.
fn values(schema: &Value) -> Vec<String> {
    let values = match (schema["enum"].as_array(), schema["type"].as_str()) {
        (Some(all), _) => all.clone(),
        (None, Some("boolean")) => vec![true.into(), false.into()],
        (None, _) => vec![schema.get("example").or(schema.get("default")).unwrap().clone()],
    };
    values.iter().map(|value| value.as_str().map_or(value.to_string(), str::to_owned)).collect()
}

#[test]
fn each_route_takes_its_method_and_no_other() {
    let (server, file) = (Server::start(""), pages(1).hwpx());
    assert_eq!(server.api["info"]["version"], env!("CARGO_PKG_VERSION"));
    for (path, methods) in entries(&server.api["paths"]) {
        for (method, reply) in [("get", server.get(path)), ("post", server.post(path, &file))] {
            assert_eq!(reply.status(), if methods[method].is_null() { 405 } else { 200 }, "{method} {path}");
        }
        finish(server.begin(&format!("PUT {path}"), ""), b"").fails(405, "method-not-allowed");
    }
}

#[test]
fn each_route_has_the_options_that_are_described_and_no_other() {
    let (server, file) = (Server::start(""), pages(1).hwpx());
    let routes = entries(&server.api["paths"]).filter(|(path, _)| *path != GOTENBERG);
    for (path, parameters) in
        routes.filter_map(|(path, it)| Some((path, it["post"]["parameters"].as_array()?)))
    {
        let name = |parameter: &Value| parameter["name"].as_str().unwrap().to_owned();
        let refusal = server.post(&format!("{path}?none"), &file).fails(400, "invalid-option").message();
        let known = refusal.split_once("; it has ").unwrap().1.split(", ").map(str::to_owned);
        assert_eq!(BTreeSet::from_iter(known), parameters.iter().map(name).collect(), "{path}");

        for parameter in parameters {
            let (name, schema) = (name(parameter), &parameter["schema"]);
            // An option for certain formats says so first.
            let format = parameter["description"].as_str().unwrap().strip_prefix("For ").and_then(|rest| {
                ["jpg", "txt", "md", "json"].into_iter().find(|format| rest.starts_with(format))
            });
            for value in values(schema) {
                let target = format!("{path}?format={}&{name}={value}", format.unwrap_or_default());
                let reply = server.post(&target.replace("format=&", ""), &file);
                assert_eq!(reply.status(), 200, "{target}: {}", reply.text());
            }
            if name == "format" {
                let refusal =
                    server.post(&format!("{path}?format=none"), &file).message().replace(" or", ",");
                assert_eq!(refusal, format!("format: expected {}", values(schema).join(", ")));
            }
        }
    }
}

#[test]
fn gotenberg_s_route_takes_the_fields_that_are_described() {
    let (server, file) = (Server::start(""), pages(1).hwpx());
    let form = &server.api["paths"][GOTENBERG]["post"]["requestBody"]["content"]["multipart/form-data"];
    for (name, schema) in entries(&form["schema"]["properties"]).filter(|(name, _)| *name != "files") {
        let send = |value: &str| {
            server.form(GOTENBERG, "", &[("name=files", &file), (&format!("name={name}"), value.as_bytes())])
        };
        values(schema).iter().for_each(|value| drop(send(value).is(200, "application/pdf")));
        assert!(name == "password" || send("nonsense").status() == 400, "{name} is not read");
    }
}
